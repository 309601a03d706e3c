import { describe, expect, test } from 'vitest';
import reference from '../fixtures/reference/optimal.json';
import { codesOf, cube, gaussian, given, matern, normal, relativeError, rowOf } from './support.js';

const optimal = (n, more) => ({ type: 'optimal', n, ...more });
const coordinates = (row) => row.points.map(([x]) => Number(x));

/** No single point, moved a little either way, gives a lower variance. */
async function expectLocalMinimum(kernel, measure, row, settings, indices = [...row.points.keys()]) {
  for (const index of indices) {
    for (const step of [-1e-4, 1e-4]) {
      const moved = await rowOf(
        kernel,
        measure,
        given(row.points.with(index, [Number(row.points[index][0]) + step])),
        settings,
      );
      expect(Number(moved.variance)).toBeGreaterThanOrEqual(Number(row.variance) * (1 - 1e-10));
    }
  }
}

test.each(reference.filter(({ status }) => status === 'optimum'))(
  'the optimum of $experiment.design.n points for the $experiment.measure.type measure',
  async ({ experiment: { kernel, measure, design }, expected }) => {
    const row = await rowOf(kernel, measure, design);
    expect(relativeError(row.variance, expected.variance)).toBeLessThan(1e-9);
    expect(relativeError(row.weightSum, expected.weightSum)).toBeLessThan(1e-9);
    expect(row.positive).toBe(design.n);
    expect(coordinates(row)).toEqual(coordinates(row).toSorted((x, y) => x - y));
    expect(row.search.status).toBe('minimum');
    expect(row.search.relativeGradient).toBeLessThan(1e-9);
  },
);

test('points keep the digits that they need, which binary64 lacks', async () => {
  const row = await rowOf(gaussian(0.5), cube(1), optimal(20));
  const again = await rowOf(gaussian(0.5), cube(1), given(row.points));
  const rounded = await rowOf(gaussian(0.5), cube(1), given(row.points.map(([x]) => [Number(x)])));
  expect(relativeError(again.variance, row.variance)).toBeLessThan(1e-10);
  expect(rounded.variance / row.variance).toBeGreaterThan(1e6);
});

describe('closed forms', () => {
  test('Brownian motion: xᵢ = 2i/(2n + 1)', async () => {
    const row = await rowOf({ type: 'brownian' }, cube(1), optimal(12));
    coordinates(row).forEach((x, i) => expect(x).toBeCloseTo((2 * i + 2) / 25, 9));
    expect(relativeError(row.variance, 1 / (3 * 25 ** 2))).toBeLessThan(1e-12);
  });

  test('the periodic kernel: equal gaps, and a flat direction along the circle', async () => {
    const row = await rowOf({ type: 'periodic', order: 2 }, cube(1), optimal(7));
    coordinates(row)
      .slice(1)
      .forEach((x, i) => expect(x - coordinates(row)[i]).toBeCloseTo(1 / 7, 9));
    expect(row.search.hessian.symmetries).toBe(1);
  });

  test('a flat kernel: the Gauss–Legendre nodes', async () => {
    const row = await rowOf(gaussian(1e5), { type: 'uniform', lower: [-1], upper: [1] }, optimal(3));
    coordinates(row).forEach((x, i) => expect(x).toBeCloseTo((i - 1) * Math.sqrt(0.6), 9));
  });

  test('a point for every sample: the samples', async () => {
    const row = await rowOf(gaussian(1), { type: 'empirical', samples: [[2], [0], [1], [0]] }, optimal(5));
    expect(coordinates(row)).toEqual([0, 1, 2]);
    expect(codesOf(row)).toContain('samples-exhausted');
  });
});

test.each([
  ['Hardy', { type: 'hardy', radius: 1.2 }, { type: 'uniform', lower: [-1], upper: [1] }, {}],
  ['Matérn 1/2', matern(0.5, 0.5), cube(1), {}],
  ['Matérn 5/2 on the line', matern(2.5, 1), normal(1), {}],
  ['a formula', { type: 'formula', formula: '1/(1 + (x - y)^2)' }, cube(1), {}],
  ['a constant mean', gaussian(0.3), cube(1), { mean: 'constant' }],
  ['a quadratic mean', matern(1.5, 0.5), cube(1), { mean: { degree: 2 } }],
  ['a jitter', gaussian(1), normal(1), { jitter: 1e-3 }],
])('finds a minimum with %s', async (_, kernel, measure, settings) => {
  const row = await rowOf(kernel, measure, optimal(5, { restarts: 0 }), settings);
  expect(row.search.status).toBe('minimum');
  await expectLocalMinimum(kernel, measure, row, settings, [0, 3]);
});

test('finds the same optimum through a numerical kernel mean as through the closed form', async () => {
  const flat = { type: 'density', formula: '1', lower: [0], upper: [1] };
  const [numerical, closed] = await Promise.all(
    [flat, cube(1)].map((measure) => rowOf(matern(1.5, 0.5), measure, optimal(6, { restarts: 2 }))),
  );
  expect(numerical.search.status).toBe('minimum');
  coordinates(numerical).forEach((x, index) => expect(x).toBeCloseTo(coordinates(closed)[index], 9));
});

test('leaves points where they are on a plateau', async () => {
  const row = await rowOf({ type: 'wendland', order: 2, lengthscale: 0.1 }, cube(1), {
    type: 'optimal',
    start: given([[0.3], [0.7]]),
  });
  expect(coordinates(row)).toEqual([0.3, 0.7]);
});

test('finds a minimum at a kink', async () => {
  const kernel = { type: 'wendland', order: 0, lengthscale: 0.3 };
  const row = await rowOf(kernel, cube(1), optimal(8, { restarts: 2 }));
  expect(row.search).toMatchObject({ status: 'minimum', atKink: true });
  await expectLocalMinimum(kernel, cube(1), row);
});

describe('fixed points', () => {
  // Kronrod's 15 nodes on [−1, 1], from QUADPACK, are the limit of this optimum as the kernel flattens.
  test('extend a Gauss rule to the Gauss–Kronrod rule under a flat kernel', async () => {
    const kronrod = [0, 0.207784955, 0.405845151, 0.586087235, 0.741531186, 0.864864423, 0.949107912, 0.991455371];
    const design = optimal(15, { start: { type: 'gauss', n: 7 }, fixed: [0, 1, 2, 3, 4, 5, 6] });
    const row = await rowOf(gaussian(100), { type: 'uniform', lower: [-1], upper: [1] }, design);
    expect([row.search.status, row.positive]).toEqual(['minimum', 15]);
    kronrod.forEach((node, index) => expect(coordinates(row)[7 + index]).toBeCloseTo(node, 4));
  });

  test('at both ends give the Lobatto nodes under a flat kernel', async () => {
    const design = optimal(5, { start: given([[-1], [1]]), fixed: [0, 1] });
    const row = await rowOf(gaussian(100), { type: 'uniform', lower: [-1], upper: [1] }, design);
    [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1].forEach((node, index) =>
      expect(coordinates(row)[index]).toBeCloseTo(node, 4),
    );
  });

  test('stay, to the last digit, while the others become stationary', async () => {
    const third = '0.33333333333333333333333333333333333333333333';
    const row = await rowOf(
      gaussian(0.5),
      cube(1),
      optimal(5, { start: given([[0.9], [third]]), fixed: [1, 0], restarts: 2 }),
    );
    expect(row.search.fixed.map((index) => row.points[index][0])).toEqual([third, 0.9]);
    const held = [...row.search.fixed, ...(row.search.onBoundary ?? [])];
    const free = [0, 1, 2, 3, 4].filter((index) => !held.includes(index));
    await expectLocalMinimum(gaussian(0.5), cube(1), row, {}, free);
  });

  test('at both ends give the Lobatto nodes under a flat kernel', async () => {
    const start = { type: 'equispaced', n: 2, endpoints: true };
    const row = await rowOf(
      gaussian(1e3),
      { type: 'uniform', lower: [-1], upper: [1] },
      optimal(5, { start, fixed: [0, 1], restarts: 1 }),
    );
    [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1].forEach((node, i) =>
      expect(coordinates(row)[i]).toBeCloseTo(node, 5),
    );
  });

  test('can press a free point against the boundary', async () => {
    // Beside 0.45, a flat kernel wants the second node at 1/2 + (1/12)/0.05, far outside.
    const row = await rowOf(gaussian(30), cube(1), optimal(2, { start: given([[0.45], [0.8]]), fixed: [0] }));
    expect(coordinates(row)).toEqual([0.45, 1]);
    expect(row.search).toMatchObject({ status: 'boundary', onBoundary: [1] });
  });
});

test('follows a shallow valley to its one minimum, with a point many length-scales from the rest', async () => {
  const [kernel, measure] = [gaussian(0.262), { type: 'gaussian', mean: [0], variance: 1.56 }];
  const settings = { mean: { degree: 2 }, digits: 15 };
  const row = await rowOf(kernel, measure, optimal(6), settings);
  expect(row.search.status).toBe('minimum');
  expect(row.search.optima).toHaveLength(1);
  await expectLocalMinimum(kernel, measure, row, settings);
});
