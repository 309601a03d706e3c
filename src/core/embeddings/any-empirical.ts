/** Any kernel against an empirical measure: k_ν(x) = Σⱼ k(x, sⱼ)/m and ∬k = Σᵢⱼ k(sᵢ, sⱼ)/m². */
import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import { memoised } from '../numerics/constants';
import { element, range, sumOver } from '../numerics/vectors';
import type { Pair } from './types';

/** Kernel values in one call, when there are few samples for each point. */
const BATCH = 4096;

export const anyEmpirical: Pair = (kernel, { samples }) => {
  if (!samples) return undefined;
  const count = samples[0].length;
  const axes = samples.map((axis) => memoised((a) => a.from(axis)));
  const load = (a: Elementwise): Reals[] => axes.map((axis) => axis(a));

  /** The mean over the samples of each vector that `evaluate` gives. */
  const average = (a: Elementwise, x: Columns, evaluate: (x: Columns, y: Columns) => Reals[]): Reals[] =>
    a.keep(() => {
      const atoms = load(a);
      const total = x[0].length;
      const rows = Math.ceil(BATCH / count);
      const batches = range(Math.max(1, Math.ceil(total / rows))).map((batch) =>
        a.keep(() => {
          const first = batch * rows;
          if (rows === 1 && total > 0)
            return evaluate(
              x.map((axis) => element(a, axis, first)),
              atoms,
            ).map((part) => a.sum(part));
          const pairs = new Int32Array(Math.min(rows, total - first) * count);
          const spread = (columns: Columns, indices: Int32Array): Reals[] =>
            columns.map((axis) => a.gather(axis, indices));
          const points = spread(
            x,
            pairs.map((_, pair) => first + Math.floor(pair / count)),
          );
          const others = spread(
            atoms,
            pairs.map((_, pair) => pair % count),
          );
          return evaluate(points, others).map((part) => a.sumRows(part, count));
        }),
      );
      return batches[0].map((_, part) => a.div(a.concat(batches.map((batch) => batch[part])), count));
    });

  return {
    method: 'closed-form',
    mean: (a, x) => average(a, x, (points, atoms) => [kernel.value(a, points, atoms)])[0],
    meanGradient(a, x) {
      const [value, ...gradient] = average(a, x, (points, atoms) => {
        const { value, gradient } = kernel.gradient(a, points, atoms);
        return [value, ...gradient];
      });
      return { value, gradient };
    },
    initialVariance(a) {
      const atoms = load(a);
      const between = (from: number, to: number): Reals[] => atoms.map((axis) => a.slice(axis, from, to));
      const sum = sumOver(a, count, (row) =>
        a.keep(() => {
          if (row === 0) return a.sum(kernel.value(a, atoms, atoms));
          return a.mul(a.sum(kernel.value(a, between(0, row), between(row, row + 1))), 2);
        }),
      );
      return a.div(sum, count * count);
    },
  };
};
