import { signOf } from '../../core/real';
import type { Axis, LineMark, Mark, PointsMark, Range, Source } from '../../shared/figures/figure';
import { pick, rangeOf, thinCurve, thinPoints } from '../../shared/figures/thin';
import type { Look } from './looks';
import type { Sample } from './samples';
import { coordinateOf } from './scales';

/** The axes of a panel, and how finely it is drawn. */
export interface Plot {
  x: Axis;
  y: Axis;
  /** The part that is seen, where it is not everything. */
  window: { x?: Range; y?: Range };
  /** Stretches of a line, and cells along each side of the grid that thins points. */
  buckets: number;
  cells: number;
  /** So many curves that markers on them would be clutter. */
  isCrowded: boolean;
}

/** Samples with their coordinates; `y` is null where the axis has no place for one. */
export interface Placed {
  samples: Sample[];
  x: number[];
  y: (number | null)[];
}

/** A curve with at most this many points marks each. */
const FEW = 25;

/** The samples that have a place on the x axis, in its order. */
export function place(all: Sample[], plot: Plot): Placed {
  const placed: Placed = { samples: [], x: [], y: [] };
  let isSorted = true;
  for (const sample of all) {
    const x = sample.x === undefined ? NaN : coordinateOf(sample.x, plot.x.log);
    if (!Number.isFinite(x)) continue;
    const y = sample.y === undefined ? NaN : coordinateOf(sample.y, plot.y.log);
    isSorted &&= !(x < placed.x[placed.x.length - 1]);
    append(placed, sample, x, Number.isFinite(y) ? y : null);
  }
  return isSorted
    ? placed
    : subset(
        placed,
        [...placed.x.keys()].sort((one, other) => placed.x[one] - placed.x[other]),
      );
}

function subset({ samples, x, y }: Placed, indices: number[]): Placed {
  return { samples: pick(samples, indices), x: pick(x, indices), y: pick(y, indices) };
}

export function thinned(placed: Placed, { window, buckets }: Plot): Placed {
  return subset(placed, thinCurve(placed.x, placed.y, window.x ?? rangeOf(placed.x), buckets));
}

export function sourceOf(run: number, samples: Sample[]): Source {
  return { run, rows: samples.map(({ row }) => row), digits: samples.map(({ digits }) => digits) };
}

export function bandMark({ samples, x }: Placed, { colour }: Look, plot: Plot): Mark[] {
  if (!samples.some((sample) => sample.lower !== sample.upper)) return [];
  const edge = (side: 'lower' | 'upper'): (number | null)[] =>
    samples.map((sample) => {
      const value = sample[side] ?? sample.y;
      const coordinate =
        value === undefined || (plot.y.log && signOf(value) <= 0) ? NaN : coordinateOf(value, plot.y.log);
      return Number.isFinite(coordinate) ? coordinate : null;
    });
  const [lower, upper] = [edge('lower'), edge('upper')];
  const extremes = [lower, upper].flatMap((side) => thinCurve(x, side, plot.window.x ?? rangeOf(x), plot.buckets));
  const kept = [...new Set(extremes)].filter((index) => upper[index] !== null).sort((one, other) => one - other);
  return [{ type: 'band', colour, x: pick(x, kept), lower: pick(lower, kept), upper: pick(upper, kept) as number[] }];
}

/** Curves of one run and look, as one line with gaps between them. */
export function lineMark(curves: Placed[], run: number, { shape, ...look }: Look, plot: Plot): LineMark {
  const all: Placed = { samples: [], x: [], y: [] };
  for (const { samples, x, y } of curves.filter(({ x }) => x.length > 0).map((placed) => thinned(placed, plot))) {
    if (all.x.length > 0) append(all, samples[0], x[0], null);
    samples.forEach((sample, index) => append(all, sample, x[index], y[index]));
  }
  const isBundle = curves.length > 1;
  const noisy = all.samples.filter(({ digits, count }) => digits < 1 && count > 0).length;
  return {
    type: 'line',
    ...look,
    x: all.x,
    y: all.y,
    width: noisy > all.samples.length / 2 ? 0.55 : undefined,
    ...(isBundle && { width: 0.6, opacity: Math.max(0.45, 1.5 / Math.sqrt(curves.length + 2)) }),
    // Markers would hide the crosses on noise.
    shape: !isBundle && noisy === 0 && curves[0].x.length <= FEW && !plot.isCrowded ? shape : undefined,
    source: sourceOf(run, all.samples),
  };
}

/** Points that share a look, thinned. `y` holds no null. */
export function pointsMark(
  points: Placed,
  run: number,
  look: Partial<PointsMark>,
  plot: Plot,
  cells: number,
): PointsMark {
  const window = { x: look.edge === 'left' ? undefined : plot.window.x, y: look.edge ? undefined : plot.window.y };
  const { samples, x, y } = subset(points, thinPoints(points.x, points.y as number[], window, cells));
  return { type: 'points', ...look, x, y: y as number[], source: sourceOf(run, samples) };
}

/** Points with no trusted digit are left to their flags. */
export function scatterMark(curves: Placed[], run: number, { colour, shape, label, unlisted }: Look, plot: Plot): Mark {
  const all: Placed = { samples: [], x: [], y: [] };
  for (const { samples, x, y } of curves) {
    y.forEach(
      (height, index) => height !== null && samples[index].digits >= 1 && append(all, samples[index], x[index], height),
    );
  }
  const size = all.x.length > 2000 ? 0.45 : all.x.length > 200 ? 0.7 : 1;
  return pointsMark(all, run, { colour, shape, label, unlisted, size }, plot, plot.cells);
}

export function append(placed: Placed, sample: Sample, x: number, y: number | null): void {
  placed.samples.push(sample);
  placed.x.push(x);
  placed.y.push(y);
}
