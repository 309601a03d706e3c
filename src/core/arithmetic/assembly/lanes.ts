// Two binary64 lanes, and the error-free transformations on them.
import { FUSED } from './constants';

// @inline
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

// @inline
export function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

// @inline
export function firsts(x: v128, y: v128): v128 {
  return v128.shuffle<f64>(x, y, 0, 2);
}

// @inline
export function seconds(x: v128, y: v128): v128 {
  return v128.shuffle<f64>(x, y, 1, 3);
}

// @inline
export function add(x: v128, y: v128): v128 {
  return f64x2.add(x, y);
}

// @inline
export function sub(x: v128, y: v128): v128 {
  return f64x2.sub(x, y);
}

// @inline
export function mul(x: v128, y: v128): v128 {
  return f64x2.mul(x, y);
}

/** sum + xy, rounded once or twice. */
// @inline
export function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return FUSED ? f64x2.relaxed_madd(x, y, sum) : add(sum, mul(x, y));
}

/** sum − xy, rounded once or twice. */
// @inline
export function minusProduct(sum: v128, x: v128, y: v128): v128 {
  return FUSED ? f64x2.relaxed_nmadd(x, y, sum) : sub(sum, mul(x, y));
}

/** x + y − sum exactly, where sum is the rounded x + y (Knuth). */
// @inline
export function sumError(x: v128, y: v128, sum: v128): v128 {
  const taken = sub(sum, x);
  return add(sub(x, sub(sum, taken)), sub(y, taken));
}

/** The same for |x| ≥ |y| (Dekker). */
// @inline
export function orderedSumError(x: v128, y: v128, sum: v128): v128 {
  return sub(y, sub(sum, x));
}

/** x − y − difference exactly, where difference is the rounded x − y. */
// @inline
export function differenceError(x: v128, y: v128, difference: v128): v128 {
  const taken = sub(x, difference);
  return add(sub(x, add(difference, taken)), sub(taken, y));
}

/** x rounded to 26 bits. Unlike Veltkamp's multiplication, this does not overflow above 2⁹⁹⁶. */
// @inline
function upperHalf(x: v128): v128 {
  return v128.and(i64x2.add(x, i64x2.splat(1 << 26)), i64x2.splat(-(1 << 27)));
}

/** product − xy exactly, where product is the rounded xy. */
// @inline
export function productExcess(x: v128, y: v128, product: v128): v128 {
  if (FUSED) return f64x2.relaxed_nmadd(x, y, product);
  const xUpper = upperHalf(x);
  const yUpper = upperHalf(y);
  const xLower = sub(x, xUpper);
  const yLower = sub(y, yUpper);
  const coarse = sub(sub(product, mul(xUpper, yUpper)), mul(xUpper, yLower));
  return sub(sub(coarse, mul(xLower, yUpper)), mul(xLower, yLower));
}

/** product − (x + xLow)(y + yLow), where product is the rounded xy. */
// @inline
export function wideProductExcess(x: v128, xLow: v128, y: v128, yLow: v128, product: v128): v128 {
  return minusProduct(minusProduct(productExcess(x, y, product), x, yLow), xLow, y);
}

/**
 * sum − xy − next, where product is the rounded xy and next is the rounded sum − product. Fused, it takes the errors
 * of the product and of the difference together.
 */
// @inline
export function highStepError(sum: v128, x: v128, y: v128, product: v128, next: v128): v128 {
  const taken = sub(sum, next);
  const unseen = FUSED ? minusProduct(taken, x, y) : add(sub(taken, product), productExcess(x, y, product));
  return add(sub(sum, add(next, taken)), unseen);
}

/** The same for (x + xLow)(y + yLow). */
// @inline
export function stepError(sum: v128, x: v128, xLow: v128, y: v128, yLow: v128, product: v128, next: v128): v128 {
  return minusProduct(minusProduct(highStepError(sum, x, y, product, next), x, yLow), xLow, y);
}

// @inline
export function finiteLanes(x: v128): v128 {
  return f64x2.eq(mul(x, splat(0)), splat(0));
}

/** (1 + ε)(1 − ε) − 1 is nonzero only when the processor really fuses. */
export function fuses(epsilon: f64): bool {
  return first(minusProduct(splat(1), splat(1 + epsilon), splat(1 - epsilon))) !== 0;
}
