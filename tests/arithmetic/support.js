import { double, doubleDouble, mpfrAt } from '../../src/core/arithmetic';
import { MatrixArithmetic } from '../../src/core/arithmetic/matrix-arithmetic';
import { SimdBackend } from '../../src/core/arithmetic/simd/simd-backend';

export const SIMD_TYPES = [
  ['binary64', double()],
  ['binary64 without fused multiply-add', new MatrixArithmetic(new SimdBackend(1, false))],
  ['double-double', doubleDouble()],
  ['double-double without fused multiply-add', new MatrixArithmetic(new SimdBackend(2, false))],
];
export const TYPES = [...SIMD_TYPES, ['MPFR at 200 bits', await mpfrAt(200)]];

export const exact = await mpfrAt(400);
export const widen = (a, x) => exact.convert(a, x);
export const numbers = (a, x) => [...a.toNumbers(x)];

/** The largest |x − truth|/|scale| in units of 2^−bits, where truth and scale belong to `exact`. */
export function worstError(a, x, truth, scale = truth) {
  return exact.scope(() => {
    const errors = exact.div(exact.sub(widen(a, x), truth), scale);
    return exact.toNumbers(exact.maxAbs(errors))[0] * 2 ** a.bits;
  });
}

/** Seeded values in (−1, 1). */
export function randomNumbers(length, seed = 1) {
  let state = 48271 * seed;
  return Float64Array.from({ length }, () => (state = (state * 48271) % 2147483647) / 1073741823.5 - 1);
}

/** Seeded values in (−1, 1) that use every bit of the number type. */
export function randomReals(a, length, seed = 1) {
  return a.div(a.from(randomNumbers(length, seed)), 1.0000001);
}
