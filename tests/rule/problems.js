import { generateDesign } from '../../src/core/designs';
import { solveDistinct } from '../../src/core/rule/solve';
import { designContextOf, problemOf } from '../../src/engine/problem';

export const UNIT = { type: 'uniform', lower: [0], upper: [1] };
export const normal = (dimension) => ({ type: 'gaussian', mean: Array(dimension).fill(0) });
export const cube = (dimension) => ({
  type: 'uniform',
  lower: Array(dimension).fill(0),
  upper: Array(dimension).fill(1),
});
export const gaussian = (lengthscale) => ({ type: 'gaussian', lengthscale });
export const matern = (smoothness, lengthscale, form) => ({
  type: 'matern',
  smoothness,
  lengthscale,
  ...(form && { form }),
});
export const given = (...points) => ({ type: 'given', points: points.map((point) => [point].flat()) });

/** exp(Σxⱼ), as the solver takes an integrand. */
export const exponential = (a, x) => a.exp(x.reduce((sum, axis) => a.add(sum, axis)));

export async function pose(experiment) {
  const setup = { mean: 'zero', digits: 10, precision: 'auto', jitter: 0, seed: 0, repeat: 0, ...experiment };
  const problem = problemOf(setup);
  return { problem, points: await generateDesign(setup.design, designContextOf(setup, problem)) };
}

export const asRow = (rule) => ({ ...rule.summary, weights: rule.reportWeights() });

export async function solve(experiment, options = {}) {
  const { problem, points } = await pose(experiment);
  return asRow(await solveDistinct(problem, points, [], options));
}
