import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { double, doubleDouble } from '../../src/core/arithmetic';
import { exact, numbers, randomReals, TYPES, widen, worstError } from './support';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });
const decimals = (lowest, highest) =>
  fc
    .tuple(fc.constantFrom('', '-'), fc.bigInt(1n, 10n ** 70n), fc.integer({ min: lowest, max: highest }))
    .map(([sign, digits, power]) => `${sign}0.${digits}e${power}`);

describe.each(TYPES)('%s', (_, a) => {
  test('reads decimals to its full precision', () => {
    check(decimals(-280, 300), (text) => worstError(a, a.constant(text), exact.constant(text)) <= 1);
    expect(worstError(a, a.constant(`0.${'3'.repeat(9000)}`), exact.div(1, 3))).toBeLessThanOrEqual(1);
    expect(numbers(a, a.from(['+.5', '2.', '-0.0', '1E3', '1e-999999999', '-1e999999999']))).toEqual([
      0.5,
      2,
      -0,
      1000,
      0,
      -Infinity,
    ]);
    expect(() => a.constant('0x10')).toThrow(RangeError);
  });

  test('writes binary64 values as toExponential does', () => {
    check(fc.double({ noNaN: true }), fc.integer({ min: 18, max: 100 }), (value, digits) => {
      // The types may settle an exact tie differently.
      fc.pre(!/50*e/.test(value.toExponential(digits)));
      expect(a.toDecimals(a.constant(value), digits)).toEqual([value.toExponential(digits - 1)]);
    });
    expect(a.toDecimals(a.from([0, 9.96, -0.04]), 1)).toEqual(['0e+0', '1e+1', '-4e-2']);
    expect(a.toDecimals(a.from([0, -0.5]), 120)).toEqual([`0.${'0'.repeat(119)}e+0`, `-5.${'0'.repeat(119)}e-1`]);
  });

  test('writes π', () => {
    const digits = a.bits > 53 ? '3.14159265358979323846264338328' : '3.14159265358979';
    expect(a.toDecimals(a.pi(), digits.length - 1)).toEqual([`${digits}e+0`]);
  });

  test.each(TYPES)('copies to %s exactly, or rounds', (_, other) => {
    const x = a.concat([a.mul(randomReals(a, 40), 1e-200), a.from([1e300, -3])]);
    const copy = other.unpack(structuredClone(a.pack(x)));
    expect(worstError(other, copy, widen(a, x))).toBeLessThanOrEqual(other.bits >= a.bits ? 0 : 1);
    const special = [0, Infinity, -Infinity, NaN, 5e-324];
    expect(numbers(other, other.convert(a, a.from(special)))).toEqual(special);
  });

  test('gives logarithms of magnitudes', () => {
    expect([...a.log2Abs(a.from([0, -8, 5e-324, Infinity, NaN]))]).toEqual([-Infinity, 3, -1074, Infinity, NaN]);
    expect(a.log2Abs(a.constant(0.3))[0]).toBeCloseTo(Math.log2(0.3), 14);
  });
});

test('double-double writes the same digits as MPFR', () => {
  const a = doubleDouble();
  check(decimals(-280, 300), fc.integer({ min: 1, max: 32 }), (text, digits) => {
    const x = a.div(a.constant(text), 1.1);
    expect(a.toDecimals(x, digits)).toEqual(exact.toDecimals(widen(a, x), digits));
  });
  expect(a.toDecimals(a.sub(a.from([1, 1000]), 1e-25), 3)).toEqual(['1.00e+0', '1.00e+3']);
  expect(a.toDecimals(a.sub(1, 1e-25), 26)).toEqual([`9.${'9'.repeat(24)}0e-1`]);
});

test('rounding from MPFR to binary64 is correct down to the subnormal numbers', () => {
  check(fc.oneof(decimals(-330, -300), decimals(300, 312)), (text) => {
    expect(numbers(double(), double().convert(exact, exact.constant(text)))[0] + 0).toBe(Number(text) + 0);
  });
});

test('MPFR reaches far beyond the range of binary64', () => {
  const tiny = exact.exp(exact.constant(-1e6));
  expect(exact.toDecimals(tiny, 10)).toEqual(['3.296831478e-434295']);
  expect(exact.log2Abs(tiny)[0]).toBeCloseTo(-1e6 * Math.LOG2E, 6);
  expect(exact.toDecimals(exact.erfc(exact.constant(1000)), 10)).toEqual(['1.860037049e-434298']);
});
