import { runJob } from '../../src/engine/run-job';
import { previewRule } from '../../src/main/runs/inspect';

export const gaussian = (lengthscale) => ({ type: 'gaussian', lengthscale });
export const matern = (smoothness, lengthscale) => ({ type: 'matern', smoothness, lengthscale });
export const unitCube = (d = 1) => ({ type: 'uniform', lower: Array(d).fill(0), upper: Array(d).fill(1) });
export const normal = (d = 1) => ({ type: 'gaussian', mean: Array(d).fill(0) });
export const given = (points) => ({ type: 'given', points: points.map((point) => [point].flat()) });

export const inspect = (experiment, parts) => previewRule(experiment, parts, runJob);

/** The theory checks of an experiment's rule, by id. */
export async function checksOf(experiment) {
  const { theory } = await inspect(experiment, { theory: true });
  return Object.fromEntries(theory.map((check) => [check.id, check]));
}
