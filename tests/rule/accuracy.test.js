import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../src/engine';
import { agreement, exactSum, magnitude, ruleAgreement, sign } from './exact.js';
import { cube, gaussian, given, matern, normal, UNIT } from './problems.js';

const one = async (experiment) => (await runExperiment(experiment))[0];
const codes = (row) => row.notices.map(({ code }) => code);
const equispaced = (n, more) => ({ type: 'equispaced', n, ...more });
const logUniform = (from, to) => fc.integer({ min: 0, max: 1000 }).map((k) => from * (to / from) ** (k / 1000));

const experiments = fc
  .record({
    dimension: fc.integer({ min: 1, max: 3 }),
    lengthscale: logUniform(0.05, 20),
    family: fc.constantFrom(
      gaussian,
      (scale) => matern(1.5, scale, 'product'),
      (scale) => matern(3.5, scale, 'product'),
    ),
    n: fc.integer({ min: 4, max: 40 }),
    regular: fc.boolean(),
    mean: fc.constantFrom('zero', 'zero', 'constant', { degree: 1 }),
    seed: fc.nat(1000),
  })
  .map(({ dimension, lengthscale, family, n, regular, mean, seed }) => ({
    kernel: family(lengthscale),
    measure: cube(dimension),
    design: regular && dimension === 1 ? equispaced(n) : { type: 'random', n },
    mean,
    seed,
  }));

describe('the digits that a rule claims', () => {
  test('are never more than it has, at any precision', async () => {
    const precisions = fc.constantFrom('auto', 'double', 24, 104, 160);
    const property = fc.asyncProperty(experiments, precisions, async (experiment, precision) => {
      const [row, truth] = [await one({ ...experiment, precision }), await one({ ...experiment, digits: 60 })];
      expect(row.digits).toBeLessThanOrEqual(Math.max(0, ruleAgreement(row, truth)));
      if (precision === 'auto') expect(row.weights.map(sign)).toEqual(truth.weights.map(sign));
    });
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test('hold for the points as reported', async () => {
    for (const design of [equispaced(30), { type: 'gauss', n: 12 }, { type: 'chebyshev', n: 7 }]) {
      const experiment = { kernel: gaussian(0.5), measure: { type: 'uniform', lower: [100], upper: [100.7] } };
      const row = await one({ ...experiment, design });
      const again = await one({ ...experiment, design: { type: 'given', points: row.points }, digits: 20 });
      expect(ruleAgreement(row, again)).toBeGreaterThanOrEqual(row.digits);
    }
  });

  test('reach any number asked for: one point has the weight z/k', async () => {
    // For ℓ = 1 and N(0, 1), z(0) = 1/√2, so 2w² = 1.
    const [weight] = (await one({ kernel: gaussian(1), measure: normal(1), design: given(0), digits: 300 })).weights;
    const digits = BigInt(weight.replace('.', '').replace(/e.*/, ''));
    expect(agreement(`${2n * digits ** 2n}e-${2 * digits.toString().length}`, 1)).toBeGreaterThan(299.5);
  });
});

describe('binary64 on request', () => {
  const runge = { kernel: gaussian(0.5), measure: UNIT, design: equispaced(40) };

  test('carries on where Cholesky fails, and says that nothing can be trusted', async () => {
    const row = await one({ ...runge, precision: 'double' });
    expect(codes(row)).toEqual(expect.arrayContaining(['cholesky-failed', 'digits-not-reached']));
    expect(row.digits).toBe(0);
    expect(row.stability).toBeLessThan(1e6);
  });

  test('replaces a zero pivot', async () => {
    const row = await one({ ...runge, kernel: gaussian(1e12), precision: 'double' });
    expect(row.notices[0].message).toMatch(/39 zero pivots/);
    expect(row.weights.every(Number.isFinite)).toBe(true);
  });

  test('never reports an underflow as 0', async () => {
    const row = await one({ kernel: gaussian(0.1), measure: normal(1), design: given(60), precision: 'double' });
    expect(row.error.code).toBe('out-of-range');
  });
});

describe('beyond the range of binary64', () => {
  test('a far point keeps its tiny weight and its sign', async () => {
    // The far point's own kernel mean, (1/√2)·exp(−200²/4), is all of its weight.
    const row = await one({ kernel: gaussian(1), measure: normal(1), design: given(0, 200) });
    expect(row.positive).toBe(2);
    expect(magnitude(row.weights[1])).toBeCloseTo(-1e4 * Math.LOG10E - Math.log10(2) / 2, 8);
  });

  test('so does a variance in 2000 dimensions', async () => {
    const row = await one({ kernel: gaussian(1), measure: normal(2000), design: given(Array(2000).fill(0)) });
    expect(magnitude(row.initialVariance)).toBeCloseTo(-1000 * Math.log10(3), 8);
    expect(magnitude(row.noiseGain)).toBeCloseTo(-2000 * Math.log10(2), 8);
  });

  test('points 1e-200 apart are distinct', async () => {
    const row = await one({
      kernel: gaussian(1),
      measure: UNIT,
      design: given(0, '1e-200', 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    });
    expect(row.n).toBe(8);
    expect(agreement(exactSum(row.weights), row.weightSum)).toBeGreaterThan(9);
    expect(magnitude(row.stability)).toBeGreaterThan(190);
  });
});

describe('exact zeros', () => {
  test.each([
    ['a screened Matérn 1/2 point', { kernel: matern(0.5, 1), measure: UNIT, design: given(0.5, 1, 2) }],
    [
      'a Wendland point out of reach',
      { kernel: { type: 'wendland', order: 1, lengthscale: 0.3 }, measure: UNIT, design: given(0.5, 1.1, 2) },
    ],
    ['a point where k(x, x) = 0', { kernel: { type: 'brownian' }, measure: UNIT, design: given(0.5, 1, 0) }],
  ])('%s needs no climb', async (_, experiment) => {
    const row = await one(experiment);
    expect(row).toMatchObject({ n: 3, positive: 2, negative: 0 });
    expect(row.weights[2]).toBe(0);
    expect(row.bits).toBeLessThanOrEqual(104);
    expect(codes(row)).toContain('zero-weights');
  });

  test('a Wendland point that a chain of overlaps reaches has a weight', async () => {
    const row = await one({
      kernel: { type: 'wendland', order: 1, lengthscale: 0.3 },
      measure: UNIT,
      design: given(1.2, 1.45),
    });
    expect(row.weights.map(sign)).toEqual([1, -1]);
  });

  test('all the samples of an empirical measure leave no variance', async () => {
    const row = await one({
      kernel: gaussian(1),
      measure: { type: 'empirical', samples: [[0], [1], [1], [3]] },
      design: given(3, 2, 1, 0),
    });
    expect(row.variance).toBe(0);
    [0.25, 0, 0.5, 0.25].forEach((weight, i) => expect(Number(row.weights[i])).toBeCloseTo(weight, 10));
  });

  test('what is zero for no known reason is given as 0 at a stated limit', async () => {
    // The rule is exact for lines, and the mean of the measure is its first point.
    const row = await one({ kernel: gaussian(1), measure: normal(1), design: given(0, 1), mean: { degree: 1 } });
    expect(row).toMatchObject({ weights: [1, 0], positive: 1, negative: 0 });
    expect(row.notices[0].message).toMatch(/1 weight cannot be told from zero at the limit of \d+ bits/);
  });
});

describe('points', () => {
  test('equal ones are merged, by their exact values', async () => {
    const row = await one({ kernel: gaussian(1), measure: UNIT, design: given(0.5, '0.50', 0.1, '0.1', -0, 0) });
    expect(row.points).toEqual([[0.5], [0.1], ['0.1'], [-0]]);
    expect(codes(row)).toContain('duplicates-merged');
  });

  test('0 and 1 are one under the periodic kernel', async () => {
    const row = await one({
      kernel: { type: 'periodic', order: 1 },
      measure: UNIT,
      design: equispaced(5, { endpoints: true }),
      mean: 'constant',
    });
    expect(row.weights).toHaveLength(4);
    row.weights.forEach((weight) => expect(Number(weight)).toBeCloseTo(0.25, 10));
  });

  test('those outside the support get a notice', async () => {
    expect(codes(await one({ kernel: gaussian(1), measure: UNIT, design: given(0, 1) }))).toEqual([]);
    expect(
      codes(await one({ kernel: gaussian(1), measure: UNIT, design: given(0, '1.00000000000000000001') })),
    ).toEqual(['outside-support']);
  });
});

describe('a polynomial mean', () => {
  test("of degree n − 1 gives Boole's rule, whatever the kernel", async () => {
    for (const kernel of [gaussian(0.3), matern(1.5, 2), { type: 'brownian' }]) {
      const row = await one({ kernel, measure: UNIT, design: equispaced(5, { endpoints: true }), mean: { degree: 4 } });
      [7, 32, 12, 32, 7].forEach((weight, i) => expect(agreement(row.weights[i], weight / 90)).toBeGreaterThan(10));
    }
  });

  test.each([
    ['too few points', given([0, 0], [1, 1])],
    ['points on a line', given([0, 0], [0.25, 0.5], [0.5, 1], [0.125, 0.25])],
  ])('is refused for %s', async (_, design) => {
    expect((await one({ kernel: gaussian(1), measure: cube(2), design, mean: { degree: 1 } })).error.code).toBe(
      'not-unisolvent',
    );
  });
});

test('a density whose integral hardly converges is refused, not followed for ever', async () => {
  const measure = { type: 'density', formula: '1/(x*log(x/2)^2)', lower: [0], upper: [1] };
  const row = await one({ kernel: gaussian(0.5), measure, design: equispaced(4) });
  expect(row.error).toMatchObject({ path: 'measure.formula', message: expect.stringContaining('too strong') });
});
