/**
 * The Gaussian kernel against N(μ, Σ). With Λ = diag(ℓ²),
 *
 *   k_ν(x) = √(det Λ / det(Λ + Σ)) · exp(−½ (x − μ)ᵀ(Λ + Σ)⁻¹(x − μ)),   ∬k = √(det Λ / det(Λ + 2Σ)).
 */
import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import { lengthscalesOf } from '../kernels/lengthscale';
import { lineParameters } from '../measures/gaussian';
import type { Measure } from '../measures/types';
import { constantOf, memoised, type Constant } from '../numerics/constants';
import { factorise, type Factorisation } from '../numerics/quadratic-form';
import { element, productOver } from '../numerics/vectors';
import type { Real } from '../real';
import { lineEmbedding } from './product';
import type { Embedding, Pair } from './types';

const squared = (a: Elementwise, value: Constant): Reals => a.mul(value(a), value(a));

export function gaussianOnNormal(measure: Measure): (lengthscale: Constant) => Embedding {
  const parameters = lineParameters(measure);
  const [centre, variance] = [constantOf(parameters.mean), constantOf(parameters.variance)];
  return (lengthscale) => {
    const widened = (a: Elementwise, copies: number): Reals =>
      a.add(squared(a, lengthscale), a.mul(variance(a), copies));
    const mean = (a: Elementwise, x: Reals): Reals => {
      const total = widened(a, 1);
      const bell = a.exp(a.div(a.square(a.sub(x, centre(a))), a.mul(total, -2)));
      return a.mul(bell, a.div(lengthscale(a), a.sqrt(total)));
    };
    return lineEmbedding({
      mean,
      slope: (a, x) => a.mul(mean(a, x), a.div(a.sub(centre(a), x), widened(a, 1))),
      initialVariance: (a) => a.div(lengthscale(a), a.sqrt(widened(a, 2))),
    });
  };
}

export function gaussianOnCorrelated({ spec, dimension }: Measure): (lengthscales: Constant[]) => Embedding {
  const centre = (spec.mean as Real[]).map(constantOf);
  const columns = (spec.covariance as Real[][]).map((row, j) => memoised((a) => a.from(row.slice(j))));
  return (lengthscales) => {
    /** Λ + copies·Σ, and the square root of det Λ over its determinant. */
    const widened = (a: Elementwise, copies: number): [Factorisation, Reals] => {
      const factors = factorise(a, dimension, (j) => {
        const column = a.mul(columns[j](a), copies);
        const diagonal = a.add(element(a, column, 0), squared(a, lengthscales[j]));
        return a.concat([diagonal, a.slice(column, 1, column.length)]);
      });
      const roots = a.sqrt(factors.pivots);
      return [factors, productOver(a, dimension, (j) => a.div(lengthscales[j](a), element(a, roots, j)))];
    };
    const evaluate = (a: Elementwise, x: Columns, withGradient: boolean): Reals[] =>
      a.keep(() => {
        const [{ form, solve }, height] = widened(a, 1);
        const inward = x.map((axis, j) => a.sub(centre[j](a), axis));
        const value = a.mul(a.exp(a.mul(form(inward), -0.5)), height);
        return withGradient ? [value, ...solve(inward).map((axis) => a.mul(axis, value))] : [value];
      });
    return {
      method: 'closed-form',
      mean: (a, x) => evaluate(a, x, false)[0],
      meanGradient(a, x) {
        const [value, ...gradient] = evaluate(a, x, true);
        return { value, gradient };
      },
      initialVariance: (a) => a.keep(() => widened(a, 2)[1]),
    };
  };
}

export const gaussianGaussian: Pair = (kernel, measure) => {
  if (kernel.spec.type !== 'gaussian' || measure.spec.type !== 'gaussian') return undefined;
  const lengthscales = lengthscalesOf(kernel).map(constantOf);
  return measure.factor ? gaussianOnNormal(measure)(lengthscales[0]) : gaussianOnCorrelated(measure)(lengthscales);
};
