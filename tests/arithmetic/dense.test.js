import { describe, expect, test } from 'vitest';
import { exact, numbers, randomNumbers, randomReals, TYPES, widen, worstError } from './support';

/** On both sides of a tile (4), a renormalisation (32), an LU block (48) and a group of panels (64). */
const SIZES = [1, 2, 3, 4, 5, 7, 8, 9, 33, 47, 49, 63, 64, 65, 69, 131];
const indices = (length, index) => Int32Array.from({ length }, (_, i) => index(i));
const transpose = (a, matrix, n) =>
  a.gather(
    matrix,
    indices(n * n, (i) => (i % n) * n + Math.floor(i / n)),
  );
const lowerMask = (a, n) => a.from(indices(n * n, (i) => (i % n <= i / n ? 1 : 0)));
const withUpper = (a, matrix, n, value) => a.select(lowerMask(a, n), matrix, value);
const identity = (a, n, scale = 1) => a.from(Array.from({ length: n * n }, (_, i) => (i % (n + 1) ? 0 : scale)));

function positiveDefinite(a, n) {
  const entries = randomReals(a, n * n, n);
  return a.add(a.div(a.add(entries, transpose(a, entries, n)), 2 * Math.sqrt(n)), identity(a, n, 3));
}

/** Products of a matrix with vectors, by elementwise operations in MPFR alone. */
function apply(matrix, n, vectors) {
  const rows = Array.from({ length: vectors.length / n }, (_, v) => {
    const repeated = exact.gather(
      vectors,
      indices(matrix.length, (i) => v * n + (i % n)),
    );
    return exact.sumRows(exact.mul(matrix, repeated), n);
  });
  return exact.concat(rows);
}

const scoped = (a, body) => (size) => a.scope(() => exact.scope(() => body(size)));

describe.each(TYPES)('%s', (_, a) => {
  const expectClose = (x, truth, n) => expect(worstError(a, x, truth, 1)).toBeLessThan(16 + 2 * n);

  test.each(SIZES)(
    'factors, inverts and multiplies at n = %d without touching the upper triangle',
    scoped(a, (n) => {
      const matrix = positiveDefinite(a, n);
      const x = randomReals(a, n);
      const product = apply(widen(a, matrix), n, widen(a, x));
      const factor = withUpper(a, matrix, n, NaN);
      expectClose(a.multiplySymmetric(factor, n, x), product, n);

      expect(a.cholesky(factor, n)).toBe(n);
      const lower = widen(a, withUpper(a, factor, n, 0));
      const rebuilt = apply(lower, n, apply(transpose(exact, lower, n), n, widen(a, x)));
      expectClose(a.convert(exact, rebuilt), product, n);

      a.invertLower(factor, n);
      expectClose(x, apply(lower, n, apply(widen(a, withUpper(a, factor, n, 0)), n, widen(a, x))), n);
      expect(numbers(a, factor).map(Number.isNaN)).toEqual(numbers(a, lowerMask(a, n)).map((inside) => !inside));
    }),
  );

  test.each([
    [1, 1],
    [1, 5],
    [6, 1],
    [5, 2],
    [7, 3],
    [8, 4],
    [9, 5],
    [5, 64],
    [6, 67],
    [67, 1],
    [67, 6],
  ])('solves with the leading %d rows of a factor, for %d right-hand sides', (n, count) => {
    const stride = n + 3;
    const factor = withUpper(a, positiveDefinite(a, stride), stride, NaN);
    a.cholesky(factor, stride);
    const leading = (matrix) =>
      a.gather(
        matrix,
        indices(n * n, (i) => Math.floor(i / n) * stride + (i % n)),
      );
    const lower = widen(a, withUpper(a, leading(factor), n, 0));
    for (const [solve, matrix] of [
      ['solveLower', lower],
      ['solveLowerTransposed', transpose(exact, lower, n)],
    ]) {
      const rows = randomReals(a, n * count);
      a[solve](factor, n, rows, stride);
      expectClose(randomReals(a, n * count), apply(matrix, n, widen(a, rows)), n);
    }
    const compact = leading(factor);
    a.invertLower(compact, n);
    a.invertLower(factor, n, stride);
    expect(a.pack(leading(factor))).toEqual(a.pack(compact));
  });

  test.each([
    [1, 1, 1],
    [2, 9, 5],
    [9, 2, 70],
    [3, 3, 1],
    [4, 4, 4],
    [5, 7, 33],
    [9, 67, 6],
  ])('multiplies %d rows by %d rows of length %d', (rows, columns, inner) => {
    const [left, right] = [randomReals(a, rows * inner), randomReals(a, columns * inner, 2)];
    expectClose(a.multiplyTransposed(left, right, inner), apply(widen(a, right), inner, widen(a, left)), inner);
  });

  test.each([0, 1, 3, 4, 6, 64, 66])('stops at pivot %d when it is not positive, leaving a valid block', (failing) => {
    const n = 68;
    const [whole, broken] = [positiveDefinite(a, n), positiveDefinite(a, n)];
    a.assign(a.slice(broken, failing * (n + 1), failing * (n + 1) + 1), failing % 2 ? NaN : 0);
    a.cholesky(whole, n);
    expect(a.cholesky(broken, n)).toBe(failing);
    expect(a.pack(a.slice(broken, 0, failing * n))).toEqual(a.pack(a.slice(whole, 0, failing * n)));
  });

  test.each([1, 2, 5, 48, 49, 101])(
    'solves an unsymmetric system of %d by LU',
    scoped(a, (n) => {
      const matrix = randomReals(a, n * n, 3);
      const original = widen(a, matrix);
      const rows = randomReals(a, 2 * n);
      const pivoting = a.lu(matrix, n, 1);
      a.solveLu(matrix, n, pivoting, rows);
      expect(pivoting.zeroPivots).toBe(0);
      const residual = worstError(
        a,
        randomReals(a, 2 * n),
        apply(original, n, widen(a, rows)),
        widen(a, a.maxAbs(rows)),
      );
      expect(residual).toBeLessThan(8 * n);
    }),
  );

  test('LU exchanges rows, and replaces and counts a zero pivot', () => {
    const matrix = a.from([1, 2, 2, 4]);
    expect(a.lu(matrix, 2, 0.125)).toEqual({ swaps: Int32Array.of(1, 1), zeroPivots: 1 });
    expect(numbers(a, matrix)).toEqual([2, 4, 0.5, 0.125]);
  });

  test('results do not depend on what memory held, nor on where they lie', () => {
    const n = 23;
    const run = (litter) => {
      a.scope(() => a.assign(a.allocate(20_000), litter));
      return a.scope(() => {
        a.keep(() => a.slice(a.zeros(9), 0, litter ? 1 : 4));
        const matrix = positiveDefinite(a, n);
        const rows = a.exp(a.from(randomNumbers(5 * n)));
        a.cholesky(matrix, n);
        a.solveLower(matrix, n, rows);
        a.invertLower(matrix, n);
        return a.pack(a.concat([matrix, a.sum(rows), a.multiplyTransposed(rows, rows, n)]));
      });
    };
    expect(run(NaN)).toEqual(run(1e300));
  });

  test('refuses storage that is too small', () => {
    expect(() => a.cholesky(a.zeros(8), 3)).toThrow(RangeError);
    expect(() => a.solveLower(a.zeros(9), 3, a.zeros(4))).toThrow(RangeError);
  });
});
