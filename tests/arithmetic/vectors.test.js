import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arithmeticAt, double, loadedMpfr, mpfrAt } from '../../src/core/arithmetic';
import { MatrixArithmetic } from '../../src/core/arithmetic/matrix-arithmetic';
import { SimdBackend } from '../../src/core/arithmetic/simd/simd-backend';
import { exact, numbers, randomReals, SIMD_TYPES, TYPES, widen, worstError } from './support';

describe.each(TYPES)('%s', (_, a) => {
  test('broadcasts numbers and vectors of length 1, and refuses other mismatches', () => {
    const x = a.from([1, 2, 3]);
    expect(numbers(a, a.sub(10, x))).toEqual([9, 8, 7]);
    expect(numbers(a, a.div(x, a.constant(2)))).toEqual([0.5, 1, 1.5]);
    expect(numbers(a, a.mul(3, 4))).toEqual([12]);
    expect(numbers(a, a.add(a.zeros(0), 1))).toEqual([]);
    expect(numbers(a, a.select(a.from([1, 0, NaN]), x, -1))).toEqual([1, -1, -1]);
    expect(numbers(a, a.select(a.constant(-1), NaN, x))).toEqual([1, 2, 3]);
    expect(() => a.add(x, a.zeros(2))).toThrow(/lengths 3 and 2/);
  });

  test('writing to a slice leaves its neighbours alone', () => {
    const x = a.from([1, 2, 3, 4, 5, 6]);
    a.addScaled(a.slice(x, 1, 4), 10, a.from([1, 2, 3]));
    expect(numbers(a, x)).toEqual([1, 12, 23, 34, 5, 6]);
    a.assign(a.slice(x, 1, 5), a.slice(x, 0, 4));
    expect(numbers(a, x)).toEqual([1, 1, 12, 23, 34, 6]);
    a.assign(a.slice(x, 0, 3), 7);
    a.scatter(x, Int32Array.of(5, 0), a.from([8, 9]));
    expect(numbers(a, x)).toEqual([9, 7, 7, 23, 34, 8]);
    expect(numbers(a, a.concat([a.gather(x, Int32Array.of(4, 4, 0)), a.slice(x, 5, 6)]))).toEqual([34, 34, 9, 8]);
  });

  test('copies numbers into a given array', () => {
    const target = new Float64Array(3).fill(7);
    expect(a.toNumbers(a.from([1, 2]), target)).toBe(target);
    expect([...target]).toEqual([1, 2, 7]);
    expect(() => a.toNumbers(a.zeros(4), target)).toThrow(RangeError);
  });

  test('refuses to reach outside a vector', () => {
    const x = a.zeros(3);
    expect(() => a.slice(x, 2, 4)).toThrow(RangeError);
    expect(() => a.gather(x, Int32Array.of(3))).toThrow(RangeError);
    expect(() => a.scatter(x, Int32Array.of(-1), a.zeros(1))).toThrow(RangeError);
  });

  test.each([0, 1, 2, 7, 8, 9, 63, 64, 65, 255, 257, 1000])('sums and inner products of %d whole numbers', (n) => {
    const x = a.from(Array.from({ length: n }, (_, i) => i + 1));
    expect(numbers(a, a.sum(x))).toEqual([(n * (n + 1)) / 2]);
    expect(numbers(a, a.dot(x, x))).toEqual([(n * (n + 1) * (2 * n + 1)) / 6]);
    expect(numbers(a, a.maxAbs(a.neg(x)))).toEqual([n]);
  });

  test('keep preserves what is returned, whatever its order and overlap', () => {
    const range = fc.tuple(fc.nat(3), fc.nat(6), fc.nat(6));
    const contents = (k) => Array.from({ length: 6 }, (_, i) => 10 * k + i);
    fc.assert(
      fc.property(fc.array(range), (ranges) =>
        a.scope(() => {
          const bounds = ranges.map(([k, i, j]) => [k, Math.min(i, j), Math.max(i, j)]);
          const outer = a.from(contents(0));
          const kept = a.keep(() => {
            const vectors = [outer, ...[1, 2, 3].map((k) => a.from(contents(k)))];
            const slices = bounds.map(([k, from, to]) => a.slice(vectors[k], from, to));
            return [...slices, ...slices];
          });
          [1, 2, 3].forEach(() => a.zeros(6));
          const expected = bounds.map(([k, from, to]) => contents(k).slice(from, to));
          expect(kept.map((x) => numbers(a, x))).toEqual([...expected, ...expected]);
        }),
      ),
      { seed: 1 },
    );
  });

  test('scopes free their vectors, also when they throw', () => {
    const fail = () => a.allocate(10_000_000) && a.slice(a.zeros(1), 0, 2);
    for (let i = 0; i < 100; i++) expect(() => (i % 2 ? a.scope(fail) : a.keep(fail))).toThrow(/not within/);
  });

  test('says when memory runs out, and carries on', () => {
    expect(() => a.allocate(2 ** 30)).toThrow(expect.objectContaining({ code: 'out-of-memory' }));
    expect(numbers(a, a.add(1, 2))).toEqual([3]);
  });
});

test.each(SIMD_TYPES)('%s loses little over a million terms', (_, a) => {
  a.scope(() => {
    const [third, terms] = [a.div(1, 3), a.allocate(1_000_000)];
    a.assign(terms, third);
    expect(worstError(a, a.sum(terms), exact.mul(widen(a, third), 1e6))).toBeLessThan(16);
    expect(worstError(a, a.dot(terms, terms), exact.mul(exact.square(widen(a, third)), 1e6))).toBeLessThan(16);
  });
});

test('vectors and matrices past 2 GB work', () => {
  const a = new MatrixArithmetic(new SimdBackend(2));
  const run = () =>
    a.keep(() => {
      const matrix = a.from(Array.from({ length: 81 }, (_, i) => (i % 10 ? 1 : 9)));
      const rows = a.gather(
        a.exp(randomReals(a, 45)),
        Int32Array.from({ length: 45 }, (_, i) => 44 - i),
      );
      a.cholesky(matrix, 9);
      a.solveLowerTransposed(matrix, 9, rows);
      return a.concat([rows, a.cos(a.constant('1e100'))]);
    });
  const low = a.pack(run());
  a.allocate(3 * 2 ** 26);
  expect(a.pack(run())).toEqual(low);
});

test('precisions of MPFR coexist, each with its own scopes', async () => {
  const [coarse, fine] = [await mpfrAt(24), await mpfrAt(300)];
  const third = coarse.scope(() => fine.convert(coarse, coarse.div(1, 3)));
  coarse.zeros(5);
  expect(numbers(fine, third)).toEqual([Math.fround(1 / 3)]);
  expect(numbers(coarse, coarse.sub(1 + 2 ** -40, 1))).toEqual([2 ** -40]);
  expect(loadedMpfr(24)).toBe(coarse);
});

test('the fastest type with enough bits is chosen', async () => {
  expect(await arithmeticAt(24)).toBe(double());
  const chosen = await Promise.all([53, 54, 104, 105].map(arithmeticAt));
  expect(chosen.map(({ kind, bits }) => `${kind} ${bits}`)).toEqual([
    'double 53',
    'double-double 104',
    'double-double 104',
    'mpfr 105',
  ]);
});
