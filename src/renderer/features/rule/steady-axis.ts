import type { Range } from '../../../shared/figures/figure';

const HEADROOM = 0.2;
const LEAST_FILLED = 0.5;

/** The reach of an axis during a drag. It stays as it is while the marks fit and fill enough of it. */
export function steadyReach(held: Range | undefined, extent: Range): Range {
  if (!held) return extent;
  const [low, high] = extent;
  const span = high - low;
  if (held[0] <= low && high <= held[1] && span >= LEAST_FILLED * (held[1] - held[0])) return held;
  // An axis that ends at zero keeps that end.
  return [low && low - HEADROOM * span, high && high + HEADROOM * span];
}
