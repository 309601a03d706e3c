import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../src/engine';
import { runTool } from '../../src/engine/tools';
import { PRESETS } from '../../src/renderer/features/chebyshev/presets';
import { agreement } from '../rule/exact';

const uniform = (lower, upper) => ({ type: 'uniform', lower: [lower], upper: [upper] });
const gaussian = (lengthscale) => ({ type: 'gaussian', lengthscale });
const matern = (smoothness) => ({ type: 'matern', smoothness, lengthscale: 1 });
const near = (values, digits = 11) => values.map((value) => expect.closeTo(value, digits));
const rule = (input) => runTool('generalised-gauss', input);
const hermite = (input) => runTool('hermite', input);
const probe = (input) => runTool('total-positivity', input);
const applied = ({ nodes, weights }, f) => nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);

describe('the generalised Gaussian rule', () => {
  test('is Gauss–Legendre for polynomials, to the digits asked for', async () => {
    const { nodes, weights, proof } = await rule({ n: 3, measure: uniform(-1, 1), digits: 40 });
    expect(agreement(nodes[2], '0.77459666924148337703585307995647992216658434105832')).toBeGreaterThan(40);
    expect(nodes[1]).toBe(0);
    expect(agreement(weights[0], `0.2${'7'.repeat(50)}`)).toBeGreaterThan(40);
    // F₂ = (1 + x)(1 − 5x²/3)².
    expect(proof.coefficients.map(Number)).toEqual(near([1, 1, -10 / 3, -10 / 3, 25 / 9, 25 / 9]));
  });

  test('is Gauss–Chebyshev for the arcsine density', async () => {
    const { nodes, weights } = await rule({
      n: 4,
      measure: { ...uniform(-1, 1), type: 'density', formula: '(1 - x^2)^-0.5' },
    });
    expect(nodes).toEqual(near([7, 5, 3, 1].map((k) => Math.cos((k * Math.PI) / 8))));
    expect(weights).toEqual(near([0.25, 0.25, 0.25, 0.25]));
  });

  test('integrates eˣxⁱ exactly, and every Fᵢ proves its weight positive', async () => {
    for (const index of [1, 2, 3, 4]) {
      const result = await rule({ n: 4, system: 'exponential', index });
      expect(result.proof).toMatchObject({
        nonNegative: true,
        integral: expect.closeTo(result.weights[index - 1], 12),
      });
      // By parts, ∫eˣxⁱ = e − i∫eˣxⁱ⁻¹.
      for (let [power, moment] = [0, Math.E - 1]; power < 8; moment = Math.E - ++power * moment) {
        expect(applied(result, (x) => Math.exp(x) * x ** power)).toBeCloseTo(moment, 10);
      }
    }
  });

  test('integrates xᵏ and xᵏ log x, which has no Fᵢ', async () => {
    const result = await rule({ n: 5, system: 'formulas', formulas: ['x^floor(i/2) * log(x)^(i - 2*floor(i/2))'] });
    for (const k of [0, 1, 2, 3, 4])
      expect(applied(result, (x) => x ** k * Math.log(x))).toBeCloseTo(-1 / (k + 1) ** 2, 12);
    expect(result.notices).toMatchObject([{ code: 'no-proof' }]);
  });

  test('integrates translates, and their derivatives at a repeated centre', async () => {
    const result = await rule({
      n: 2,
      system: 'translates',
      kernel: { type: 'hardy', radius: 2 },
      centres: [0, 0, 1, -1],
    });
    const functions = [() => 1, (x) => x, (x) => 4 / (4 - x), (x) => 4 / (4 + x)];
    expect(functions.map((f) => applied(result, f))).toEqual(near([1, 0.5, 4 * Math.log(4 / 3), 4 * Math.log(5 / 4)]));
  });

  test('is a design, whose nodes are those of Gauss for polynomials', async () => {
    const base = { kernel: gaussian(0.5), measure: uniform(0, 2), digits: 30 };
    const [[ours], [classical]] = await Promise.all(
      ['generalised-gauss', 'gauss'].map((type) => runExperiment({ ...base, design: { type, n: 6 } })),
    );
    expect(agreement(ours.variance, classical.variance)).toBeGreaterThan(29);
  });
});

describe('the Hermite interpolant', () => {
  test('at one point is the Taylor polynomial', async () => {
    const { coefficients } = await hermite({ points: [0, 0, 0, 0, 0], function: 'cos(x)' });
    expect(coefficients).toEqual(near([1, 0, -1 / 2, 0, 1 / 24]));
  });

  test('of values and slopes is the cubic one', async () => {
    expect((await hermite({ points: [0, 1, 0, 1], values: [0, 1, 0, 0] })).coefficients).toEqual(near([0, 0, 3, -2]));
  });

  test('reproduces a member of its system at any points', () => {
    const points = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(points, async (chosen) => {
      const result = await hermite({ system: 'exponential', points: chosen, function: 'exp(x) * (2 - x^3)' });
      expect(result).toMatchObject({ coefficients: near([2, 0, 0, -1]), largestError: 0 });
    });
    return fc.assert(property, { seed: 2, numRuns: 15 });
  });
});

describe('the total-positivity probe', () => {
  test("gives Cauchy's determinant for the Hardy kernel", async () => {
    const [x, y] = [
      [-0.5, 0.1, 0.7],
      [0.2, 0.2001, 0.9],
    ];
    const vandermonde = ([a, b, c]) => (b - a) * (c - a) * (c - b);
    const denominator = x.flatMap((u) => y.map((v) => 1 - u * v)).reduce((product, factor) => product * factor);
    const { determinant, rank } = await probe({ kernel: { type: 'hardy', radius: 1 }, x, y });
    expect([(determinant * denominator) / (vandermonde(x) * vandermonde(y)), rank]).toEqual(near([1, 3], 10));
  });

  test.each([
    [gaussian(1), 8],
    [gaussian(0.001), 5],
    [gaussian('1e200'), 3],
    [{ type: 'hardy', radius: 1.25 }, 6],
  ])('finds %j regular', async (kernel, n) => {
    expect(await probe({ kernel, n, trials: 10 })).toMatchObject({ holds: true, rank: n, counts: { positive: 10 } });
  });

  test.each([0.5, 1.5, 2.5])('finds Matérn %d singular when X lies below Y and n > ρ + ½', async (smoothness) => {
    const apart = (n) =>
      probe({ kernel: matern(smoothness), x: [0, 0.1, 0.3, 0.4].slice(0, n), y: [0.5, 0.7, 0.8, 1].slice(0, n) });
    expect(await apart(smoothness + 0.5)).toMatchObject({ sign: 1, notices: [] });
    expect(await apart(4)).toMatchObject({
      sign: 0,
      determinant: 0,
      rank: smoothness + 0.5,
      notices: [{ code: 'zero-to-precision' }],
    });
    expect(await probe({ kernel: matern(smoothness), n: 4, trials: 5 })).toMatchObject({ holds: false, sign: 0 });
  });

  test('gives the sign of a determinant that needs a row exchange', async () => {
    const result = await probe({ kernel: { type: 'formula', formula: '1 + cos(pi * (x - y))' }, x: [1, 0], y: [1, 2] });
    expect(result).toMatchObject({ sign: -1, determinant: expect.closeTo(-4, 12), notices: [{ code: 'sorted' }] });
  });
});

test.each([
  ['generalised-gauss', { n: 2, sytem: 'formulas' }, /^sytem: .*"system"/],
  ['generalised-gauss', { n: 2, index: 3 }, /^index: /],
  ['generalised-gauss', { n: 2, measure: { type: 'gaussian', mean: [0] } }, /^measure.type: .*interval/],
  ['generalised-gauss', { n: 2, system: 'translates' }, /^kernel: is missing/],
  ['generalised-gauss', { n: 2, system: 'translates', kernel: matern(0.5) }, /^system: .*kink/],
  ['generalised-gauss', { n: 2, system: 'formulas', formulas: ['1', 'x'] }, /^formulas: must have 4/],
  ['generalised-gauss', { n: 1, system: 'formulas', formulas: ['1', '2x'] }, /^formulas: in formula 2, at position 2/],
  ['generalised-gauss', { n: 1, system: 'formulas', formulas: ['x', '2*x'] }, /may not be a Chebyshev system/],
  [
    'hermite',
    { points: [-1, 1], function: 'x', system: 'formulas', formulas: ['1', 'x^2'] },
    /^points: .*not a Chebyshev system/,
  ],
  ['hermite', { points: [0, 0], function: 'sqrt(x)' }, /^function: has no finite derivative/],
  ['generalised-gauss', { n: 1, formulas: ['x^i'] }, /^formulas: is used only when system/],
  ['hermite', { points: [0, 1], values: [1] }, /^values: /],
  ['total-positivity', { kernel: matern(0.5), x: [0, 0], y: [1, 2] }, /^x: has a point 2 times/],
  ['total-positivity', { kernel: { type: 'brownian' }, lower: -1 }, /^lower: /],
  ['total-positivity', { kernel: gaussian(1), x: [0] }, /^y: is missing/],
  ['constructor', {}, /^tool: /],
])('%s refuses %j', (tool, input, message) => expect(runTool(tool, input)).rejects.toThrow(message));

test.each(
  Object.entries(PRESETS).flatMap(([tool, presets]) => presets.map(({ label, input }) => [label, tool, input])),
)('the example "%s" gives a result that JSON can carry', async (_, tool, input) => {
  const { panels, table } = await runTool(tool, tool === 'total-positivity' ? { ...input, trials: 5 } : input);
  expect(JSON.stringify({ panels, table })).not.toContain('null');
});
