/**
 * A stationary product kernel against a Gaussian measure, correlated or not. With Σ = LLᵀ and y = μ + Lz, the kernel mean
 * is a nest of integrals over z₁, z₂, … against N(0, 1), whose cost grows some 300-fold with each axis.
 * ∬k is the kernel mean of N(μ, 2Σ) at μ.
 */
import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import type { Kernel } from '../kernels/types';
import { gaussian } from '../measures/gaussian';
import { InputError } from '../messages';
import { factorise } from '../numerics/quadratic-form';
import { element } from '../numerics/vectors';
import { integrateAgainst } from '../quadrature/against-measure';
import type { Places } from '../quadrature/cuts';
import type { Real } from '../real';
import { kernelCuts } from './kernel-cuts';
import type { Pair } from './types';

const MOST_AXES = 3;
const STANDARD = gaussian.create(gaussian.example(1));

/** The axes that are left to integrate: their kernels, the columns of L, the points and the conditional means. */
interface Remaining {
  kernels: Kernel[];
  columns: Reals[];
  x: Columns;
  centres: Columns;
}

/** The mean, followed by its partial derivatives if they are wanted. */
function expectation(a: Elementwise, { kernels, columns, x, centres }: Remaining, withGradient: boolean): Reals[] {
  const [kernel, ...laterKernels] = kernels;
  const deviation = element(a, columns[0], 0);
  const integrand = (z: Reals, owners: Int32Array): Reals[] => {
    const [here, ...laterX] = x.map((axis) => a.gather(axis, owners));
    const [y, ...moved] = centres.map((centre, j) =>
      a.add(a.gather(centre, owners), a.mul(z, element(a, columns[0], j))),
    );
    const { value, gradient } = withGradient
      ? kernel.gradient(a, [here], [y])
      : { value: kernel.value(a, [here], [y]), gradient: [] };
    if (moved.length === 0) return [value, ...gradient];
    const rest = { kernels: laterKernels, columns: columns.slice(1), x: laterX, centres: moved };
    const [inner, ...partials] = expectation(a, rest, withGradient);
    return [...[value, ...gradient].map((part) => a.mul(part, inner)), ...partials.map((part) => a.mul(part, value))];
  };
  const standardised = ({ owners, at }: Places): Places => ({
    owners,
    at: a.div(a.sub(at, a.gather(centres[0], Int32Array.from(owners))), deviation),
  });
  const [[width], rough] = [a.toNumbers(deviation), a.toNumbers(centres[0]).sort()];
  return integrateAgainst(a, STANDARD, x[0].length, integrand, {
    cuts: (lower, upper) =>
      kernelCuts(a, kernel, x[0], rough[0] + lower * width, rough.at(-1)! + upper * width).map(standardised),
    around: a.toNumbers(a.div(a.sub(x[0], centres[0]), deviation)),
  });
}

export const productGaussian: Pair = (kernel, { spec, dimension }) => {
  if (!kernel.factor || spec.type !== 'gaussian' || (dimension === 1 && !kernel.facts.stationary)) return undefined;
  if (dimension > MOST_AXES || !kernel.facts.stationary) {
    const limit = kernel.facts.stationary
      ? `in at most ${MOST_AXES} dimensions`
      : 'only if it is written in terms of (x - y)';
    throw new InputError(
      'measure.covariance',
      `has correlated axes, against which the product kernel of kernel.type "${kernel.spec.type}" is integrated ${limit}; ` +
        'use a diagonal covariance, or the Gaussian or isotropic Matérn kernel',
    );
  }
  const [mean, covariance] = [spec.mean as Real[], (spec.covariance ?? [[spec.variance]]) as Real[][]];
  const kernels = mean.map((_, axis) => kernel.factor!(axis));
  const evaluate = (a: Elementwise, x: Columns, copies: number, withGradient: boolean): Reals[] =>
    a.keep(() => {
      const { scaledColumns, pivots } = factorise(a, dimension, (j) => a.mul(a.from(covariance[j].slice(j)), copies));
      const columns = scaledColumns.map((column, j) => a.div(column, a.sqrt(element(a, pivots, j))));
      const centres = mean.map((centre) => a.gather(a.constant(centre), new Int32Array(x[0].length)));
      return expectation(a, { kernels, columns, x, centres }, withGradient);
    });
  return {
    method: 'numerical',
    mean: (a, x) => evaluate(a, x, 1, false)[0],
    meanGradient(a, x) {
      const [value, ...gradient] = evaluate(a, x, 1, true);
      return { value, gradient };
    },
    initialVariance: (a) =>
      evaluate(
        a,
        mean.map((centre) => a.constant(centre)),
        2,
        false,
      )[0],
  };
};
