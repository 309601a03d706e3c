import { fsum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { double, mpfrAt } from '../../src/core/arithmetic';
import { tracked } from '../../src/core/arithmetic/tracked';
import { createKernel } from '../../src/core/kernels';
import { createMeasure } from '../../src/core/measures';
import { InputError } from '../../src/core/messages';
import { range } from '../../src/core/numerics/vectors';
import { audit, columnsOf, failureOf, numbers, pairOf, withClaims } from './support';

const a = double();
const GAUSSIAN = { type: 'gaussian', lengthscale: 1 };
const UNIT = { type: 'uniform', lower: [0], upper: [1] };
const NORMAL = { type: 'gaussian', mean: [0] };
const density = (formula, lower = 0, upper = 1) => ({ type: 'density', formula, lower: [lower], upper: [upper] });
const covariant = (covariance) => ({ type: 'gaussian', mean: covariance.map(() => 0), covariance });
const formula = (text) => ({ type: 'formula', formula: text });

describe('refusals name the field', () => {
  test.each([
    [/^measure.upper: .*measure.lower.*empty/, GAUSSIAN, { ...UNIT, lower: [0.1], upper: ['0.1'] }],
    [/^measure.upper: has length 2/, GAUSSIAN, { ...UNIT, upper: [1, 1] }],
    [/^kernel.lengthscale: has 2 entries/, { ...GAUSSIAN, lengthscale: [1, 2] }, UNIT],
    [/^measure.variance: has 2 entries/, GAUSSIAN, { ...NORMAL, variance: [1, 2] }],
    [/^measure.covariance: conflicts with measure.variance/, GAUSSIAN, { ...covariant([[1]]), variance: 1 }],
    [
      /^measure.covariance: is not symmetric/,
      GAUSSIAN,
      covariant([
        [1, 0.1],
        ['0.1', 1],
      ]),
    ],
    [
      /^measure.covariance: is not positive definite/,
      GAUSSIAN,
      covariant([
        [1, 2],
        [2, 1],
      ]),
    ],
    [
      /^measure.covariance: is not positive definite/,
      GAUSSIAN,
      covariant([
        ['0.1', '0.3'],
        ['0.3', '0.9'],
      ]),
    ],
    [
      /^measure.covariance: must be a 1 × 1/,
      GAUSSIAN,
      {
        ...NORMAL,
        covariance: [
          [1, 0],
          [0, 1],
        ],
      },
    ],
    [
      /^measure.covariance: .*at most 4 dimensions/,
      { type: 'wendland', order: 0, lengthscale: 1 },
      covariant(range(5).map((i) => range(5).map((j) => (i === j ? 2 : 1)))),
    ],
    [/^measure.samples: point 2/, GAUSSIAN, { type: 'empirical', samples: [[0], [1, 2]] }],
    [/^measure.path: /, GAUSSIAN, { type: 'empirical', path: 'samples.csv' }],
    [/^measure.upper: .*kernel.radius/, { type: 'hardy', radius: 1 }, UNIT],
    [/^measure.lower: .*brownian/, { type: 'brownian' }, { ...UNIT, lower: ['-1e-400'] }],
    [/^measure.samples: .*periodic/, { type: 'periodic', order: 1 }, { type: 'empirical', samples: [[1.5]] }],
    [/^measure.formula: .*negative/, GAUSSIAN, density('x - 0.001')],
    [/^measure.formula: .*negative/, GAUSSIAN, density('1 - 2*exp(-1e12*(x - 0.3)^2)')],
    [/^measure.formula: .*undefined/, GAUSSIAN, density('sqrt(x - 0.5)')],
    [/^measure.formula: cannot be normalised/, GAUSSIAN, density('1/x')],
    [/^measure.formula: cannot be normalised/, GAUSSIAN, density('1/(1 - x)')],
    [/^measure.formula: cannot be normalised/, GAUSSIAN, density('1/(x - 0.3)^2')],
    [/^measure.formula: cannot be normalised/, GAUSSIAN, density('0*x')],
    [/^measure.lower: .*one-dimensional/, GAUSSIAN, { ...density('1'), lower: [0, 0], upper: [1, 1] }],
    [/^kernel.formula: is not symmetric/, formula('exp(-(x - 2*y)^2)'), UNIT],
    [/^kernel.formula: is not positive definite/, formula('abs(x - y)'), UNIT],
    [/^kernel.formula: is not positive definite/, formula('-exp(x*y)'), UNIT],
    [/^kernel.formula: is not positive definite/, formula('0'), UNIT],
    [/^kernel.formula: .*negative eigenvalue/, formula('exp(-(x - y)^4)'), UNIT],
    [/^kernel.formula: .*negative eigenvalue/, formula('exp(-abs((x - y)/0.001)^2.1)'), UNIT],
    [/^kernel.formula: is not defined everywhere/, formula('sqrt(x*y)'), NORMAL],
    [/^kernel.formula: grows too fast/, formula('exp(x*y)'), NORMAL],
  ])('%s', (message, kernel, measure) => {
    const failure = failureOf(() => pairOf(kernel, measure));
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toMatch(message);
  });

  test('decimals are compared exactly', () => {
    expect(createMeasure({ ...UNIT, lower: ['0.1'], upper: [0.1] }).dimension).toBe(1);
    expect(
      createMeasure(
        covariant([
          ['0.1', '0.3'],
          ['0.3', '0.900000000000000000001'],
        ]),
      ).dimension,
    ).toBe(2);
    const { outsideDomain } = createKernel({ type: 'hardy', radius: 1 }, 1);
    expect(outsideDomain('-0.99999999999999999999', 0)).toBeUndefined();
    expect(outsideDomain('-1', 0)).toMatch(/kernel.radius/);
  });
});

test.each([
  ['sin(pi*x)', 0, 1, Math.PI / 2],
  ['x^2 - x + 0.25', 0, 1, 12],
  ['sin(x)/x', -1, 1, 1 / 1.892166140734366],
  ['x/(exp(x) - 1)', 0, 1, 1 / 0.7775046341122482],
  ['1/sqrt(abs(x - 0.36))', 0, 1, 1 / 2.8],
  ['max(0, 1e-6 - (x - 0.3)^2)', 0, 1, 0.75e9],
  ['exp(-1e8*(x^2 - 0.6*x + 0.09))', 0, 1, 1e4 / Math.sqrt(Math.PI)],
  ['1 + tanh(1e7*(x - 0.3))', 0, 1, 1 / 1.4],
  ['exp(-x)', 0, 1e6, 1],
  ['exp(-1/(1 - x^2))', -1, 1, 1 / 0.4439938161680794],
  ['1 + sin(200*x)', 0, 1, 1 / (1 + (1 - Math.cos(200)) / 200)],
])('the density %s on [%d, %d] is normalised', (text, lower, upper, factor) => {
  const measure = createMeasure(density(text, lower, upper));
  const x = text.startsWith('1 + tanh') ? 0.7 : 0.3001;
  const [height] = numbers(a, () =>
    createKernel(formula(`${text} + 0*y`), 1).value(a, [a.constant(x)], [a.constant(0)]),
  );
  expect(numbers(a, () => measure.density(a, [a.constant(x)]))[0] / height / factor).toBeCloseTo(1, 5);
});

test('quantiles invert the distribution function', () => {
  const unit = Float64Array.of(1e-300, 0.001, 0.3, 0.5, 0.975);
  // From mpmath.
  const expected = [-37.0470962993612, -3.090232306167814, -0.5244005127080408, 0, 1.959963984540054];
  createMeasure(NORMAL)
    .fromUnitCube([unit])[0]
    .forEach((x, i) => expect(x).toBeCloseTo(expected[i], 12));
  createMeasure(density('1/sqrt(x)'))
    .fromUnitCube([unit])[0]
    .forEach((x, i) => expect(x).toBeCloseTo(unit[i] ** 2, 9));
  const [gapped] = createMeasure(density('step(abs(x) - 0.5)', -1, 1)).fromUnitCube([Float64Array.of(0.25, 0.6)]);
  expect([...gapped]).toEqual([expect.closeTo(-0.75, 9), expect.closeTo(0.6, 9)]);
});

test('draws are the same in every release', () => {
  const draws = (spec, ...unit) =>
    createMeasure(spec)
      .fromUnitCube(unit.map((axis) => Float64Array.from(axis)))
      .flatMap((axis) => [...axis]);
  expect(draws(density('x*(1-x)^2'), [0.1, 0.7])).toEqual([0.14255931673687883, 0.5084047548880335]);
  expect(draws(density('1/sqrt(x*(1-x))'), [0.1, 0.7])).toEqual([0.0244717389869038, 0.7938925731868949]);
  const correlated = {
    type: 'gaussian',
    mean: [1, 2],
    covariance: [
      [2, 1],
      [1, 3],
    ],
  };
  expect(draws(correlated, [0.01], [0.7])).toEqual([-2.289952714266374, 1.1841736560255542]);
});

test.each([
  ['exp(-(x - y)^2)', true, Infinity],
  ['exp(-abs(x - y))', true, 0],
  ['exp(-abs(x - y)^1.5)', true, 0],
  ['(1 + abs(y - x)) * exp(-abs(x - y))', true, 1],
  ['min(x, y)', false, 0],
  ['1/(2 - x*y)', false, Infinity],
])('the kernel %s has stationary = %s and differentiability %d', (text, stationary, differentiability) => {
  expect(createKernel(formula(text), 1).facts).toMatchObject({ stationary, differentiability });
});

test.each([UNIT, density('x')])('a Wendland mean out of reach is an exact zero', async (measure) => {
  const b = await mpfrAt(128);
  const { embedding } = pairOf({ type: 'wendland', order: 1, lengthscale: '0.3' }, measure);
  const { value, error } = tracked(b).open(embedding.mean(tracked(b), columnsOf(tracked(b), [[1.5], [-0.31]])));
  expect([...b.log2Abs(value), ...b.log2Abs(error)]).toEqual(Array(4).fill(-Infinity));
});

test('a cached initial variance keeps its error, whatever came before', () => {
  const claims = [false, true].map((warm) => {
    const { embedding } = pairOf(GAUSSIAN, density('x^-0.9'));
    if (warm) for (const b of [a, tracked(a)]) embedding.initialVariance(b);
    return withClaims(a, embedding.initialVariance)[0].claimed;
  });
  expect(claims[1]).toBe(claims[0]);
  expect(claims[0]).toBeLessThan(8);
});

test('10,000 dimensions', () => {
  const dimension = 10_000;
  const { kernel, embedding } = pairOf(
    { type: 'gaussian', lengthscale: 100 },
    { type: 'gaussian', mean: Array(dimension).fill(0) },
  );
  const [x, y] = [0, 1].map((value) => columnsOf(a, [Array(dimension).fill(value)]));
  const mean = (1 + 1e-4) ** -5000 * Math.exp(-0.5 / (1 + 1e-4));
  expect(numbers(a, () => kernel.value(a, x, y))[0]).toBeCloseTo(Math.exp(-0.5), 12);
  expect(numbers(a, () => embedding.meanGradient(a, y).gradient[777])[0] * 10_001).toBeCloseTo(-mean, 10);
});

test('an empirical measure of many samples', () => {
  const count = 5000;
  const samples = range(count).map((index) => [(index + 1) / count]);
  const { embedding } = pairOf({ type: 'brownian' }, { type: 'empirical', samples });
  expect(numbers(a, () => embedding.mean(a, [a.from([2, 0])]))).toEqual([expect.closeTo(0.5 + 0.5 / count, 13), 0]);
  expect(numbers(a, () => embedding.initialVariance(a))[0]).toBeCloseTo(
    ((count + 1) * (2 * count + 1)) / (6 * count ** 2),
    13,
  );
});

test.each([499, 500])(
  '%i samples on a line give the sum over all pairs, whether or not the mean is interpolated',
  (count) => {
    const samples = range(count).map((index) => [2 * Math.sin(index)]);
    const direct = fsum(samples.flatMap(([x]) => samples.map(([y]) => Math.exp(-((x - y) ** 2) / 2)))) / count ** 2;
    const results = withClaims(a, pairOf(GAUSSIAN, { type: 'empirical', samples }).embedding.initialVariance);
    expect(audit(results, [direct])).toSatisfy(({ claimed, overstated }) => claimed > 13 && overstated <= 0);
  },
);
