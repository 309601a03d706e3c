import { signOf } from '../../core/real';
import type { Mark, PointsMark } from '../../shared/figures/figure';
import { joinLabels } from '../../shared/figures/label';
import { append, pointsMark, type Placed, type Plot } from './curve-marks';
import type { Curve } from './curves';
import type { Look } from './looks';
import type { RunData } from './run-data';
import { coordinateOf } from './scales';

/** What a curve alone would hide or misstate. */
export const FLAGS = {
  untrusted: { label: 'no trusted digit', shape: 'cross', size: 0.9 },
  negative: { label: 'negative (its size is drawn)', shape: 'triangle-down', hollow: true },
  zero: { label: 'zero, to the trusted digits', shape: 'circle', hollow: true, edge: 'bottom' },
  zeroX: { label: 'zero on the x axis', shape: 'square', hollow: true, edge: 'left' },
  above: { label: 'above the axis', shape: 'triangle', hollow: true, edge: 'top' },
  below: { label: 'below the axis', shape: 'diamond', hollow: true, edge: 'bottom' },
  failed: { label: 'failed', shape: 'cross', edge: 'top', size: 1.15, colour: 'warning' },
} satisfies Record<string, Partial<PointsMark>>;

type Flag = keyof typeof FLAGS;

/** Coarse, so that flags do not bury the curve; zooming in shows them all. */
const CELLS = 36;

function flaggedSamples(curves: Curve[], plot: Plot): Map<Flag, Placed> {
  const flagged = new Map<Flag, Placed>();
  for (const { samples } of curves) {
    for (const sample of samples) {
      if (sample.x === undefined) continue;
      const x = coordinateOf(sample.x, plot.x.log);
      const y = sample.y === undefined ? NaN : coordinateOf(sample.y, plot.y.log);
      const add = (flag: Flag, row = sample.row): void => {
        if (!flagged.has(flag)) flagged.set(flag, { samples: [], x: [], y: [] });
        append(flagged.get(flag)!, { ...sample, row }, Number.isFinite(x) ? x : 0, Number.isFinite(y) ? y : 0);
      };
      if (!Number.isFinite(x)) {
        if (plot.x.log && Number.isFinite(y)) add('zeroX');
        continue;
      }
      if (sample.failed !== undefined) add('failed', sample.failed);
      if (sample.y === undefined) continue;
      if (!Number.isFinite(y)) add(plot.y.log ? 'zero' : y > 0 ? 'above' : 'below');
      else if ((plot.y.log && signOf(sample.y) < 0) || (plot.x.log && signOf(sample.x) < 0)) add('negative');
      if (sample.digits < 1 && Number.isFinite(y)) add('untrusted');
    }
  }
  return flagged;
}

/** Marks for curves of one run and colour. They are unlisted: `flagKeys` explains each kind once. */
export function flagMarks(
  curves: Curve[],
  data: RunData,
  { colour, label }: Look,
  plot: Plot,
  isJoined: boolean,
): PointsMark[] {
  return [...flaggedSamples(curves, plot)].map(([flag, placed]) => {
    const look = {
      id: flag,
      colour,
      ...FLAGS[flag],
      label: joinLabels([label, FLAGS[flag].label], ': '),
      unlisted: true,
    };
    const isCrowded = flag === 'untrusted' && placed.x.length > CELLS;
    const mark = pointsMark(
      placed,
      data.run.id,
      isCrowded ? { ...look, size: 0.5 } : look,
      plot,
      isJoined ? CELLS : 4 * CELLS,
    );
    return flag === 'failed' ? { ...mark, details: failuresOf(data, mark.source!.rows) } : mark;
  });
}

export function failuresOf(data: RunData, rows: number[]): string[] {
  return rows.map((row) => data.row(row).error?.message ?? '');
}

export function flagKeys(marks: PointsMark[]): Mark[] {
  return Object.entries(FLAGS)
    .filter(([flag]) => marks.some(({ id }) => id === flag))
    .map(([, look]): Mark => ({ type: 'points', colour: 'ink', ...look, edge: undefined, x: [], y: [] }));
}
