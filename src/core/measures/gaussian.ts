/** The Gaussian measure N(μ, Σ). */
import type { Field, Spec } from '../fields';
import { perAxis } from '../kernels/lengthscale';
import { InputError } from '../messages';
import { constantOf } from '../numerics/constants';
import { range, sharedByKey } from '../numerics/vectors';
import { signOf, type Real } from '../real';
import { checkDimension, checkRange, usableSpread } from './box';
import { checkCovariance, correlatedGaussian, gaussianMoments } from './correlated-gaussian';
import { normalQuantile } from './normal-quantile';
import { keyOf, lineMeasure, productMeasure } from './product';
import type { Measure, MeasureEntry } from './types';

const FIELDS: Field[] = [
  { name: 'mean', label: 'Mean', symbol: '\\mu', help: 'One number for each axis.', kind: 'reals' },
  {
    name: 'variance',
    label: 'Variance',
    symbol: '\\sigma^2',
    help: 'One number, or one for each axis; 1 unless this or a covariance is given.',
    kind: 'real',
    perAxis: true,
    above: 0,
    optional: true,
    placeholder: '1',
    slider: { from: 0.01, to: 100, log: true },
  },
  {
    name: 'covariance',
    label: 'Covariance',
    symbol: '\\Sigma',
    help: 'A symmetric positive-definite matrix, in place of the variance.',
    kind: 'matrix',
    optional: true,
  },
];

/** A Gaussian measure on a line, such as a `factor`. */
export function lineParameters({ spec }: Measure): { mean: Real; variance: Real } {
  return { mean: (spec.mean as Real[])[0], variance: spec.variance as Real };
}

function createLine(mean: Real, variance: Real): Measure {
  const centre = Number(mean);
  const spread = usableSpread(Math.sqrt(Number(variance)), centre);
  const [mu, sigmaSquared] = [constantOf(mean), constantOf(variance)];
  return lineMeasure({
    spec: { type: 'gaussian', mean: [mean], variance },
    centre: [centre],
    spread: [spread],
    density(a, x) {
      const twice = a.mul(sigmaSquared(a), 2);
      return a.div(a.exp(a.div(a.square(a.sub(x, mu(a))), a.neg(twice))), a.sqrt(a.mul(a.pi(), twice)));
    },
    quantiles: (unit) => unit.map((u) => centre + spread * normalQuantile(u)),
    moments(a, degree) {
      const shift = a.div(a.sub(mu(a), centre), spread);
      const scaled = a.div(sigmaSquared(a), a.mul(spread, spread));
      const orders = range(degree + 1).map((order) => [order]);
      return gaussianMoments(
        a,
        orders,
        () => shift,
        () => scaled,
      );
    },
  });
}

function independent(spec: Spec, mean: Real[], variances: Real[]): Measure {
  const lines = sharedByKey(
    mean.length,
    (axis) => keyOf(mean[axis], variances[axis]),
    (axis) => createLine(mean[axis], variances[axis]),
  );
  return productMeasure(spec, lines);
}

function create(spec: Spec): Measure {
  const mean = spec.mean as Real[];
  const covariance = spec.covariance as Real[][] | undefined;
  checkDimension(mean.length, 'measure.mean');
  checkRange(mean, 'measure.mean');
  if (covariance === undefined) {
    const variance = spec.variance ?? 1;
    const variances = perAxis(variance, mean.length, 'measure.variance');
    checkRange(variances, 'measure.variance');
    return independent({ ...spec, variance }, mean, variances);
  }
  if (spec.variance !== undefined) {
    throw new InputError('measure.covariance', 'conflicts with measure.variance; give only one of them');
  }
  checkCovariance(covariance, mean.length);
  const isDiagonal = covariance.every((row, i) => row.every((entry, j) => i === j || signOf(entry) === 0));
  if (!isDiagonal) return correlatedGaussian(spec, mean, covariance);
  return independent(
    spec,
    mean,
    covariance.map((row, axis) => row[axis]),
  );
}

export const gaussian: MeasureEntry = {
  type: 'gaussian',
  label: 'Gaussian',
  help: 'A normal distribution on the whole space.',
  tex: '\\nu=\\mathcal{N}(\\mu,\\Sigma)',
  fields: FIELDS,
  example: (dimension) => ({ type: 'gaussian', mean: Array(dimension).fill(0) }),
  create,
};
