import { describe, expect, test } from 'vitest';
import { mpfrAt } from '../../src/core/arithmetic';
import { MatrixArithmetic } from '../../src/core/arithmetic/matrix-arithmetic';
import { loadMpfr } from '../../src/core/arithmetic/mpfr/mpfr-backend';
import { numbers, randomNumbers, randomReals } from './support';

describe.each([
  ['fused', await loadMpfr()],
  ['plain', await loadMpfr(false)],
])('matrix products in MPFR, %s', (_, backendAt) => {
  /** log₂ of the error of one inner product, in units of 2^−bits·Σ|xy|, against MPFR's own multiplication. */
  async function log2Error(a, x, y) {
    const fine = await mpfrAt(a.bits + 128);
    const terms = fine.mul(fine.convert(a, x), fine.convert(a, y));
    const error = fine.sub(fine.convert(a, a.multiplyTransposed(x, y, x.length)), fine.sum(terms));
    return fine.log2Abs(fine.div(error, fine.sum(fine.abs(terms))))[0] + a.bits;
  }

  test.each([2, 24, 53, 64, 110, 124, 125, 128, 132, 154, 300, 301, 1024, 3000])(
    'are right to %d bits at any scale',
    async (bits) => {
      const a = new MatrixArithmetic(backendAt(bits));
      for (let seed = 1; seed <= 24; seed++) {
        const n = [1, 2, 9, 300][seed % 4];
        const octaves = [0, 30, bits, 1e6][Math.floor(seed / 4) % 4];
        const scales = (offset) =>
          a.pow(2, a.from(randomNumbers(n, seed + offset).map((u) => Math.round(u * octaves))));
        const [x, y] = [100, 200].map((offset) => a.mul(randomReals(a, n, seed + offset + 50), scales(offset)));
        expect(await log2Error(a, x, y)).toBeLessThan(0.1);
      }
    },
  );

  test.each([
    [220, 5000],
    [50_000, 2],
  ])('stay exact when every digit is as large as can be, at %d bits and %d terms', async (bits, n) => {
    const a = new MatrixArithmetic(backendAt(bits));
    const x = a.add(a.zeros(n), a.div(2 ** 21 - 1, 2 ** 22 - 1));
    expect(await log2Error(a, x, x)).toBeLessThan(0.1);
  });

  test('handle zeros, cancellation, NaN and the ends of the exponent range', () => {
    const a = new MatrixArithmetic(backendAt(128));
    const product = (x, y) => numbers(a, a.multiplyTransposed(a.from(x), a.from(y), x.length))[0];
    expect(product([0, 3, 0], [5, -7, 0])).toBe(-21);
    expect(product([0, 1], [1, 0])).toBe(0);
    expect(product([0.1, 0.1], [3, -3])).toBe(0);
    expect(product([0, 1], [NaN, 1])).toBeNaN();
    expect(product(['1e-300000000'], ['1e-300000000'])).toBe(0);
    expect(product(['1e300000000'], ['-1e300000000'])).toBe(-Infinity);
    expect(product(['1e300000000'], ['1e-300000000'])).toBe(1);
  });
});
