import { generateDesign } from '../../src/core/designs';
import { transpose } from '../../src/core/designs/stated-points';
import { createKernel } from '../../src/core/kernels';
import { createMeasure } from '../../src/core/measures';

export const cube = (dimension) => ({
  type: 'uniform',
  lower: Array(dimension).fill(0),
  upper: Array(dimension).fill(1),
});
export const normal = (dimension) => ({ type: 'gaussian', mean: Array(dimension).fill(0) });

export function contextOf(measureSpec, { kernel = { type: 'gaussian', lengthscale: 1 }, seed = 0, repeat = 0 } = {}) {
  const measure = createMeasure(measureSpec);
  return { measure, kernel: createKernel(kernel, measure.dimension), seed, repeat };
}

export const generate = (design, measure, options) => generateDesign(design, contextOf(measure, options));

export const pointsOf = async (...request) => transpose((await generate(...request)).approximate);

/** log₁₀ of the largest difference from the expected reals. */
export function log10Error(a, compute, expected) {
  return a.scope(() => a.log2Abs(a.maxAbs(a.sub(compute(), a.from(expected))))[0] * Math.log10(2));
}
