import type { Range } from './figure';

/**
 * The indices to keep of a curve with ascending x: in each of `buckets` equal stretches of `window` its lowest and
 * highest point, so that no spike is lost; a gap, if it has one; the ends of the curve; and one point beyond each end of
 * the window. A null y is a gap.
 */
export function thinCurve(x: number[], y: (number | null)[], window: Range, buckets: number): number[] {
  const kept = new Set<number>();
  const scale = buckets / (window[1] - window[0] || 1);
  const isDense = x.length > 2 * buckets;
  let [bucket, lowest, highest, gap] = [NaN, -1, -1, -1];
  const flush = (): void => {
    for (const index of [lowest, highest, gap]) if (index >= 0) kept.add(index);
    lowest = highest = gap = -1;
  };
  for (let index = 0; index < x.length; index++) {
    if (x[index + 1] < window[0] || x[index - 1] > window[1]) continue;
    const isEnd = !(x[index - 1] >= window[0] && x[index + 1] <= window[1]);
    if (isEnd || !isDense) kept.add(index);
    const here = Math.floor((x[index] - window[0]) * scale);
    if (here !== bucket) flush();
    bucket = here;
    const value = y[index];
    if (value === null) gap = index;
    else {
      if (lowest < 0 || value < y[lowest]!) lowest = index;
      if (highest < 0 || value > y[highest]!) highest = index;
    }
  }
  flush();
  return [...kept].sort((one, other) => one - other);
}

export function rangeOf(values: Iterable<number | null>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value === null) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The indices to keep of scattered points: one in each occupied cell of a grid over the window, so outliers stay. */
export function thinPoints(x: number[], y: number[], window: { x?: Range; y?: Range }, cells: number): number[] {
  if (x.length <= cells ** 2 / 16) return [...x.keys()];
  const [across, up] = [window.x ?? rangeOf(x), window.y ?? rangeOf(y)];
  const cellOf = (value: number, [low, high]: Range): number => Math.floor(((value - low) / (high - low || 1)) * cells);
  const occupied = new Uint8Array((cells + 1) ** 2);
  const kept: number[] = [];
  for (let index = 0; index < x.length; index++) {
    const [column, row] = [cellOf(x[index], across), cellOf(y[index], up)];
    if (column < 0 || column > cells || row < 0 || row > cells || occupied[column * (cells + 1) + row]) continue;
    occupied[column * (cells + 1) + row] = 1;
    kept.push(index);
  }
  return kept;
}

export function pick<Item>(items: readonly Item[], indices: number[]): Item[] {
  return indices.map((index) => items[index]);
}
