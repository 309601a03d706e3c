/** The experiments that the explorer derives from the rule on show. */
import { SEARCH_LIMITS } from '../../../core/designs/searched';
import type { RuleView } from '../../../shared/api/runs';
import type { Experiment, Real } from '../../../shared/experiment';

/** Larger rules keep their design, whose structure a list of points would lose. */
const MOST_LISTED_POINTS = 2000;

export function withPoints(experiment: Experiment, points: Real[][]): Experiment {
  return { ...experiment, design: { type: 'given', points } };
}

/** The explorer computes costly columns only when they are looked at. */
export function withoutExtras(experiment: Experiment): Experiment {
  return { ...experiment, extras: undefined };
}

/** Why the points cannot be moved, if they cannot. */
export function whyFrozen({ experiment, row }: RuleView): string | undefined {
  if (experiment.design.values ?? experiment.integrand?.values)
    return 'These points carry values, so they stay where they are.';
  return row.points!.length > MOST_LISTED_POINTS
    ? `Points can be edited in rules of up to ${MOST_LISTED_POINTS}.`
    : undefined;
}

export function canOptimise({ row: { points = [] } }: RuleView): boolean {
  const count = points.length;
  return count > 0 && count <= SEARCH_LIMITS.optimal && count * points[0].length <= SEARCH_LIMITS.coordinates;
}

export function optimisedFrom({ experiment, row }: RuleView, fixed: number[]): Experiment {
  const start = { type: 'given', points: row.points };
  return { ...experiment, design: { type: 'optimal', start, ...(fixed.length > 0 && { fixed }) } };
}

/** What the usual libraries do in place of solving accurately. */
export const SHORTCUTS: { label: string; settings: Partial<Experiment> }[] = [
  { label: 'binary64', settings: { precision: 'double', jitter: 0 } },
  { label: 'jitter 10⁻¹²', settings: { jitter: 1e-12 } },
  { label: 'jitter 10⁻⁸', settings: { jitter: 1e-8 } },
  { label: 'jitter 10⁻⁶', settings: { jitter: 1e-6 } },
];
