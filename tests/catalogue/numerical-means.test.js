import { describe, expect, test } from 'vitest';
import { arithmeticAt } from '../../src/core/arithmetic';
import { createEmbedding } from '../../src/core/embeddings';
import { tabulated } from '../../src/core/embeddings/tabulated';
import { range } from '../../src/core/numerics/vectors';
import { audit, columnsOf, decimals, failureOf, pairOf, withClaims } from './support';

const GAUSSIAN = { type: 'gaussian', lengthscale: 0.5 };
const AS_FORMULA = { type: 'formula', formula: 'exp(-2*(x - y)^2)' };

const chain = (dimension, correlation) => ({
  type: 'gaussian',
  mean: range(dimension).map((axis) => axis / 8),
  covariance: range(dimension).map((i) => range(dimension).map((j) => correlation ** Math.abs(i - j) * 2 ** (i + j))),
});

const allOf = (embedding, points) => (a) => {
  const { value, gradient } = embedding.meanGradient(a, columnsOf(a, points));
  return a.concat([value, gradient.at(-1), embedding.initialVariance(a)]);
};

describe('a product kernel against a correlated Gaussian', () => {
  test.each([
    [2, 0.5, 104, 26],
    [2, -0.99, 53, 11],
    [2, 1 - 2 ** -40, 53, 6],
    [3, 0.5, 104, 26],
    [4, 0.25, 53, 11],
  ])(
    'has the closed form of the Gaussian kernel, in %d dimensions at correlation %d',
    async (dimension, correlation, bits, digits) => {
      const [a, exact, measure] = [await arithmeticAt(bits), await arithmeticAt(256), chain(dimension, correlation)];
      const points = [0.4, 3].map((far) =>
        range(dimension).map((axis) => far * (2 * Math.sign(correlation)) ** axis - 0.3),
      );
      const truths = exact.scope(() => decimals(exact, allOf(pairOf(GAUSSIAN, measure).embedding, points)(exact)));
      const { claimed, overstated } = audit(
        withClaims(a, allOf(pairOf(AS_FORMULA, measure).embedding, points)),
        truths,
      );
      expect(claimed).toBeGreaterThan(digits);
      expect(overstated).toBeLessThanOrEqual(0);
    },
  );

  test('is the product of its axes when a kinked kernel sees a negligible correlation', async () => {
    const [a, kernel] = [await arithmeticAt(104), { type: 'wendland', order: 0, lengthscale: 0.7 }];
    const points = [
      [0.3, -1],
      [5, 2],
    ];
    const [faint, none] = [1e-40, 0].map((correlation) =>
      allOf(pairOf(kernel, chain(2, correlation)).embedding, points),
    );
    const truths = a.scope(() => decimals(a, none(a)));
    const { claimed, overstated } = audit(withClaims(a, faint), truths, 27);
    expect(claimed).toBeGreaterThan(26);
    expect(overstated).toBeLessThanOrEqual(0);
  });

  test('says so when four axes would take too long', async () => {
    const a = await arithmeticAt(512);
    const { embedding } = pairOf(AS_FORMULA, chain(4, 0.9));
    expect(failureOf(() => a.scope(() => embedding.initialVariance(a)))).toMatchObject({ code: 'too-costly' });
  });
});

describe('the table of a kernel mean', () => {
  const UNIT = { type: 'uniform', lower: [0], upper: [1] };
  const FLAT = { type: 'density', formula: '1', lower: [0], upper: [1] };
  const NORMAL = { type: 'gaussian', mean: [0.2], variance: 0.01 };
  const WENDLAND = { type: 'wendland', order: 0, lengthscale: 0.3 };
  /** Among them both ends, both kinks of the Wendland mean, and a point outside. */
  const POINTS = [0, 1e-5, 0.11, 0.3, 0.301, 0.5, 0.7, 0.93, 1, 1.2].map((x) => [x]);

  test.each([
    ['a kinked kernel', 53, [WENDLAND, FLAT], [WENDLAND, UNIT]],
    ['a kinked kernel', 104, [WENDLAND, FLAT], [WENDLAND, UNIT]],
    ['a smooth kernel', 192, [GAUSSIAN, FLAT], [GAUSSIAN, UNIT]],
    ['the whole line', 104, [AS_FORMULA, NORMAL], [GAUSSIAN, NORMAL]],
  ])('matches the closed form for %s at %d bits', async (_, bits, numerical, closed) => {
    const a = await arithmeticAt(bits);
    const { kernel, measure } = pairOf(...numerical);
    const [table, truth] = [createEmbedding(kernel, measure, tabulated), pairOf(...closed).embedding];
    const errors = a.scope(() => a.log2Abs(a.sub(allOf(table, POINTS)(a), allOf(truth, POINTS)(a))));
    expect(Math.max(...errors)).toBeLessThan(10 - bits);
  });
});
