// exp x = 2^(k/1024) exp r with |r| ≤ ln 2/2048: a table of 1024 powers of two, and a short Taylor series.
import { INVERSE_FACTORIALS, LOG_STEP_1, LOG_STEP_2, LOG_STEP_3, POWERS_OF_TWO, WIDE } from './constants';
import {
  add,
  differenceError,
  finiteLanes,
  firsts,
  minusProduct,
  mul,
  orderedSumError,
  plusProduct,
  productExcess,
  seconds,
  splat,
  sub,
  sumError,
  wideProductExcess,
} from './lanes';
import { SIZE, splatHigh, splatLow, withLow } from './pair';

/** Adding 1.5·2⁵² rounds to an integer, and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
/** Past ±760 the result is 0 or ∞ all the same, and k would not fit. */
const SATURATED: f64 = 760;

// @inline
function coefficient(order: usize): v128 {
  return splatHigh(INVERSE_FACTORIALS + order * SIZE);
}

/** The low part of a compensated Horner step, sum = 1/order! + product, where product is the rounded high·r. */
// @inline
function hornerLow(order: usize, high: v128, lowPart: v128, r: v128, product: v128, sum: v128): v128 {
  const error = sub(orderedSumError(coefficient(order), product, sum), productExcess(high, r, product));
  return plusProduct(add(error, splatLow(INVERSE_FACTORIALS + order * SIZE)), lowPart, r);
}

// @inline
function powerOfTwo(exponents: v128): v128 {
  return i64x2.shl(i32x4.add(exponents, i32x4.splat(1023)), 52);
}

// @inline
export function exponential(argument: v128, argumentLow: v128): v128 {
  const x = f64x2.pmax(f64x2.pmin(argument, splat(SATURATED)), splat(-SATURATED));
  const bits = plusProduct(splat(ROUNDER), x, splat(1024 / Math.LN2));
  const k = sub(bits, splat(ROUNDER));
  const entry0 = POWERS_OF_TWO + <usize>(i32x4.extract_lane(bits, 0) & 1023) * SIZE;
  const entry1 = POWERS_OF_TWO + <usize>(i32x4.extract_lane(bits, 2) & 1023) * SIZE;
  const power = firsts(v128.load(entry0), v128.load(entry1));
  // Two factors, so that the result overflows and underflows as a product does.
  const halfExponent = i32x4.shr_s(bits, 11);
  const scale1 = powerOfTwo(halfExponent);
  const scale2 = powerOfTwo(i32x4.sub(i32x4.shr_s(bits, 10), halfExponent));
  // The first two parts of ln 2/1024 have 32 bits each, so their products with k are exact.
  const coarse = minusProduct(x, k, splat(LOG_STEP_1));

  if (!WIDE) {
    const r = minusProduct(coarse, k, splat(LOG_STEP_2 + LOG_STEP_3));
    const series = plusProduct(splat(1 / 2.0), r, plusProduct(splat(1 / 6.0), r, splat(1 / 24.0)));
    return mul(mul(plusProduct(power, power, plusProduct(r, mul(r, r), series)), scale1), scale2);
  }

  const xLow = v128.and(argumentLow, f64x2.eq(x, argument));
  const fine = mul(k, splat(LOG_STEP_2));
  const reduced = sub(coarse, fine);
  const r = add(reduced, xLow);
  const rLow = minusProduct(
    add(differenceError(coarse, fine, reduced), sumError(reduced, xLow, r)),
    k,
    splat(LOG_STEP_3),
  );

  const sum7 = plusProduct(coefficient(7), r, coefficient(8));
  const sum5 = plusProduct(coefficient(5), r, plusProduct(coefficient(6), r, sum7));
  const product4 = mul(sum5, r);
  const sum4 = add(coefficient(4), product4);
  const low4 = add(orderedSumError(coefficient(4), product4, sum4), splatLow(INVERSE_FACTORIALS + 4 * SIZE));
  const product3 = mul(sum4, r);
  const sum3 = add(coefficient(3), product3);
  const low3 = hornerLow(3, sum4, low4, r, product3, sum3);
  const product2 = mul(sum3, r);
  const sum2 = add(coefficient(2), product2);
  const low2 = hornerLow(2, sum3, low3, r, product2, sum2);
  const product1 = mul(sum2, r);
  const sum1 = add(coefficient(1), product1);
  const low1 = hornerLow(1, sum2, low2, r, product1, sum1);
  // exp(r + rLow) − 1
  const growth = mul(sum1, r);
  const growthLow = add(minusProduct(rLow, f64x2.neg(low1), r), sub(mul(rLow, growth), productExcess(sum1, r, growth)));

  const powerLow = seconds(v128.load(entry0), v128.load(entry1));
  const gain = mul(power, growth);
  const head = add(power, gain);
  const gainExcess = wideProductExcess(power, powerLow, growth, growthLow, gain);
  const tail = add(orderedSumError(power, gain, head), sub(powerLow, gainExcess));
  const high = add(head, tail);
  const result = mul(mul(high, scale1), scale2);
  return withLow(result, v128.and(mul(mul(orderedSumError(head, tail, high), scale1), scale2), finiteLanes(result)));
}
