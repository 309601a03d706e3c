const UNIT_INTERVAL = { type: 'uniform', lower: [0], upper: [1] };

/** One rule of five points, done in no time. */
export const SMALL_RULE = {
  name: 'Five points',
  kernel: { type: 'gaussian', lengthscale: 0.5 },
  measure: UNIT_INTERVAL,
  design: { type: 'equispaced', n: 5 },
};

/** `repeats` curves of random points in four dimensions, each from 2 to `n` points. */
export function randomCurves(n, repeats) {
  return {
    name: 'Random curves',
    kernel: { type: 'gaussian', lengthscale: 1.5 },
    measure: { type: 'gaussian', mean: [0, 0, 0, 0] },
    design: { type: 'random', n },
    sweep: { 'design.n': { from: 2, to: n } },
    repeats,
    seed: 7,
  };
}

/** One search in the plane, as long as `restarts` makes it. */
export function planarSearch(n, restarts) {
  return {
    name: 'Optimal points',
    kernel: { type: 'gaussian', lengthscale: 1 },
    measure: { type: 'gaussian', mean: [0, 0] },
    design: { type: 'optimal', n, restarts },
  };
}
