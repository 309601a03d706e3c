import { describe, expect, test } from 'vitest';
import { mpfrAt } from '../../src/core/arithmetic';
import longErf from '../fixtures/arithmetic/long-erf.json';
import cases from '../fixtures/arithmetic/functions.json';
import { exact, numbers, randomNumbers, randomReals, SIMD_TYPES, TYPES, widen, worstError } from './support';

const { pow: powers, ...unary } = cases;
const A_FEW = 4;

describe.each(TYPES)('%s', (_, a) => {
  test.each(Object.keys(unary))('%s agrees with mpmath', (name) => {
    const values = a[name](a.from(unary[name].map(([x]) => x)));
    expect(worstError(a, values, exact.from(unary[name].map(([, value]) => value)))).toBeLessThan(A_FEW);
  });

  test('pow agrees with mpmath', () => {
    for (const [x, y, value] of powers) {
      expect(worstError(a, a.pow(x, y), exact.constant(value))).toBeLessThan(A_FEW);
    }
  });

  test.each([
    ['exp', [-Infinity, -1e300, 0, 1e300, Infinity, NaN], [0, 0, 1, Infinity, Infinity, NaN]],
    ['expm1', [-Infinity, 0, Infinity, NaN], [-1, 0, Infinity, NaN]],
    ['log', [-1, 0, 1, Infinity, NaN], [NaN, -Infinity, 0, Infinity, NaN]],
    ['log1p', [-2, -1, 0, Infinity, NaN], [NaN, -Infinity, 0, Infinity, NaN]],
    ['sqrt', [-1, 0, 4, Infinity, NaN], [NaN, 0, 2, Infinity, NaN]],
    ['sin', [0, Infinity, NaN], [0, NaN, NaN]],
    ['cos', [0, Infinity, NaN], [1, NaN, NaN]],
    ['atan', [-Infinity, 0, Infinity, NaN], [-Math.PI / 2, 0, Math.PI / 2, NaN]],
    ['erf', [-Infinity, -1e300, 0, Infinity, NaN], [-1, -1, 0, 1, NaN]],
    ['erfc', [-Infinity, 0, 1e300, Infinity, NaN], [2, 1, 0, 0, NaN]],
    ['sign', [-Infinity, -3, 0, 5e-324, NaN], [-1, -1, 0, 1, NaN]],
    ['floor', [-Infinity, -2.5, 0.5, 3, NaN], [-Infinity, -3, 0, 3, NaN]],
    ['square', [-1e200, 1e-200, NaN], [Infinity, 0, NaN]],
  ])('%s at the ends of its range', (name, x, expected) => {
    expect(numbers(a, a[name](a.from(x)))).toEqual(expected);
  });

  test('infinities pass through arithmetic as in binary64, and NaN is never hidden', () => {
    const x = a.from([Infinity, 1, 1, 0, NaN]);
    const y = a.from([2, Infinity, 0, 0, 1]);
    expect(numbers(a, a.add(x, y))).toEqual([Infinity, Infinity, 1, 0, NaN]);
    expect(numbers(a, a.mul(x, y))).toEqual([Infinity, Infinity, 0, 0, NaN]);
    expect(numbers(a, a.div(x, y))).toEqual([Infinity, 0, Infinity, NaN, NaN]);
    expect(numbers(a, a.min(x, y))).toEqual([2, 1, 0, 0, NaN]);
    expect(numbers(a, a.max(y, x))).toEqual([Infinity, Infinity, 1, 0, NaN]);
    expect(numbers(a, a.pow(a.from([0, 0, 1, 2, 2]), a.from([0, 2.5, Infinity, 1e300, -1e300])))).toEqual([
      1,
      0,
      1,
      Infinity,
      0,
    ]);
    expect(numbers(a, a.sum(a.from([1, Infinity, 3])))).toEqual([Infinity]);
    expect(numbers(a, a.maxAbs(x))).toEqual([NaN]);
  });

  test('exp underflows gradually', () => {
    expect(numbers(a, a.exp(a.from([-745, -740, -746])))).toEqual([5e-324, 4.2e-322, 0]);
  });
});

describe.each(SIMD_TYPES)('%s against MPFR, on arguments that use every bit', (_, a) => {
  const count = 1001;
  const spread = (seed, octaves) =>
    a.mul(randomReals(a, count, seed), a.from(randomNumbers(count, seed + 9).map((x) => 2 ** (octaves * x))));

  test.each(['add', 'sub', 'mul', 'div'])('%s is right to the stated bits', (name) => {
    for (const octaves of [1, 400]) {
      const [x, y] = [spread(1, octaves), spread(2, octaves)];
      expect(worstError(a, a[name](x, y), exact[name](widen(a, x), widen(a, y)))).toBeLessThanOrEqual(1);
    }
  });

  test('quotients and roots of numbers near underflow keep every bit', () => {
    const [x, y] = [1, 2].map((seed) => a.from(randomNumbers(50, seed).map((u, i) => (2 + u) * 10 ** (-270 - i))));
    expect(worstError(a, a.div(x, y), exact.div(widen(a, x), widen(a, y)))).toBeLessThanOrEqual(1);
    expect(worstError(a, a.sqrt(x), exact.sqrt(widen(a, x)))).toBeLessThanOrEqual(1);
    expect(numbers(a, a.div(a.from([0, 1e-300]), 1e300))).toEqual([0, 0]);
  });

  test('products near overflow keep every bit', () => {
    const [x, y] = [a.mul(randomReals(a, 50), 1e305), randomReals(a, 50, 2)];
    expect(worstError(a, a.mul(x, y), exact.mul(widen(a, x), widen(a, y)))).toBeLessThanOrEqual(1);
  });

  test.each([
    ['exp', 0, 650],
    ['exp', 0, 1],
    ['expm1', 0, 2],
    ['sqrt', 2, 2],
    ['log', 2, 2],
    ['log1p', 0, 1],
    ['sin', 0, 30],
    ['cos', 0, 1e15],
    ['atan', 0, 3],
    ['erf', 0, 2],
    ['erfc', 1, 2],
    ['erfc', 12, 12],
  ])('%s on %d ± %d', (name, centre, radius) => {
    const x = a.add(a.mul(randomReals(a, count), radius), centre);
    expect(worstError(a, a[name](x), exact[name](widen(a, x)))).toBeLessThan(A_FEW + 1);
  });

  test('sin keeps its relative accuracy at multiples of π', () => {
    const x = a.mul(a.pi(), a.from([1, 2, 3, 7, 100, 12345]));
    expect(worstError(a, a.sin(x), exact.sin(widen(a, x)))).toBeLessThan(A_FEW);
  });

  test.each([-301, -12, -3, -1, 0, 1, 2, 4, 5, 12, 13, 301])('powInt %d', (exponent) => {
    const x = a.concat([a.add(randomReals(a, 50), 1.5), a.sub(randomReals(a, 50), 1.5)]);
    expect(worstError(a, a.powInt(x, exponent), exact.powInt(widen(a, x), exponent))).toBeLessThan(A_FEW);
  });

  test('pow with large exponents', () => {
    const x = a.add(a.mul(randomReals(a, 200), 0.5), 1);
    const y = a.mul(randomReals(a, 200, 2), 600);
    expect(worstError(a, a.pow(x, y), exact.pow(widen(a, x), widen(a, y)))).toBeLessThan(A_FEW);
  });
});

test.each(longErf)('erf and erfc of %s agree with mpmath at 4330 bits', async (x, erf, erfc) => {
  const a = await mpfrAt(4330);
  const ratios = a.div(a.concat([a.erf(a.constant(x)), a.erfc(a.constant(x))]), a.from([erf, erfc]));
  expect(a.log2Abs(a.maxAbs(a.sub(ratios, 1)))[0]).toBeLessThanOrEqual(2 - a.bits);
});
