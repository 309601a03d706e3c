// Arithmetic on two elements at once. In the WIDE build an element is a double-double, stored as its high part and
// then its low part; otherwise it is a binary64 value and all that concerns low parts is compiled away.
// A function returns the high parts of its result and leaves the low parts in `low`.
import { WIDE } from './constants';
import {
  add,
  differenceError,
  finiteLanes,
  first,
  firsts,
  minusProduct,
  mul,
  orderedSumError,
  productExcess,
  seconds,
  splat,
  sub,
  sumError,
  wideProductExcess,
} from './lanes';

/** Bytes in an element. */
export const SIZE: usize = WIDE ? 16 : 8;

/** The element 1. Loaded from here it stays in a register, while a literal would be built again at each use. */
export const ONE = memory.data<f64>([1, 0], 16);
const TINY = memory.data<f64>([1e-270]);
/** 2²⁰⁰ */
const LIFT = memory.data<f64>([1.6069380442589903e60]);

export let low: v128 = f64x2(0, 0);

// @inline
export function withLow(high: v128, lowParts: v128): v128 {
  if (WIDE) low = lowParts;
  return high;
}

// @inline
export function loadHigh(at: usize): v128 {
  return WIDE ? firsts(v128.load(at), v128.load(at, 16)) : v128.load(at);
}

// @inline
export function loadLow(at: usize): v128 {
  return WIDE ? seconds(v128.load(at), v128.load(at, 16)) : splat(0);
}

// @inline
export function splatHigh(at: usize): v128 {
  return v128.load64_splat(at);
}

// @inline
export function splatLow(at: usize): v128 {
  return WIDE ? v128.load64_splat(at, 8) : splat(0);
}

/** Stores the result of the last operation. */
// @inline
export function storeBoth(at: usize, high: v128): void {
  if (WIDE) {
    const lowParts = low;
    v128.store(at, firsts(high, lowParts));
    v128.store(at, seconds(high, lowParts), 16);
  } else v128.store(at, high);
}

// @inline
export function storeFirst(at: usize, high: v128): void {
  if (WIDE) v128.store(at, firsts(high, low));
  else store<f64>(at, first(high));
}

// @inline
export function copyElement(to: usize, from: usize): void {
  if (WIDE) v128.store(to, v128.load(from));
  else store<f64>(to, load<f64>(from));
}

/** head + tail as a double-double. Where infinities have spoilt the tail, the binary64 result `plain` stands. */
// @inline
export function normalise(head: v128, tail: v128, plain: v128): v128 {
  const high = add(head, tail);
  const error = orderedSumError(head, tail, high);
  const finite = finiteLanes(error);
  return withLow(v128.bitselect(high, plain, finite), v128.and(error, finite));
}

/** Keeps its relative accuracy under cancellation. */
// @inline
export function plus(x: v128, xLow: v128, y: v128, yLow: v128): v128 {
  const highs = add(x, y);
  if (!WIDE) return highs;
  const lows = add(xLow, yLow);
  const carry = add(sumError(x, y, highs), lows);
  const head = add(highs, carry);
  return normalise(head, add(orderedSumError(highs, carry, head), sumError(xLow, yLow, lows)), highs);
}

// @inline
export function minus(x: v128, xLow: v128, y: v128, yLow: v128): v128 {
  return WIDE ? plus(x, xLow, f64x2.neg(y), f64x2.neg(yLow)) : sub(x, y);
}

// @inline
export function times(x: v128, xLow: v128, y: v128, yLow: v128): v128 {
  const product = mul(x, y);
  if (!WIDE) return product;
  return normalise(product, f64x2.neg(wideProductExcess(x, xLow, y, yLow, product)), product);
}

/** x − quotient·y exactly, where quotient is the rounded x/y. */
// @inline
function remainder(x: v128, quotient: v128, y: v128): v128 {
  const product = mul(quotient, y);
  return add(sub(x, product), productExcess(quotient, y, product));
}

/** 1, or a power of two where x is so near to underflow that a remainder would lose bits. */
// @inline
function liftFor(x: v128): v128 {
  return v128.bitselect(splatHigh(LIFT), splatHigh(ONE), f64x2.lt(f64x2.abs(x), splatHigh(TINY)));
}

/** Long division to three terms: two would err by up to 2⁻¹⁰². */
// @inline
export function over(x: v128, xLow: v128, y: v128, yLow: v128): v128 {
  const quotient = f64x2.div(x, y);
  if (!WIDE) return quotient;
  const lift = liftFor(x);
  x = mul(x, lift);
  xLow = mul(xLow, lift);
  y = mul(y, lift);
  yLow = mul(yLow, lift);
  const left = remainder(x, quotient, y);
  const withLowPart = add(left, xLow);
  const taken = mul(quotient, yLow);
  const rest = sub(withLowPart, taken);
  const restLow = add(
    add(sumError(left, xLow, withLowPart), differenceError(withLowPart, taken, rest)),
    productExcess(quotient, yLow, taken),
  );
  const second = f64x2.div(rest, y);
  const third = f64x2.div(minusProduct(add(remainder(rest, second, y), restLow), second, yLow), y);
  const head = add(quotient, second);
  return normalise(head, add(orderedSumError(quotient, second, head), third), quotient);
}

// @inline
export function root(x: v128, xLow: v128): v128 {
  const head = f64x2.sqrt(x);
  if (!WIDE) return head;
  const lift = liftFor(x);
  const lifted = mul(head, lift);
  const rest = add(remainder(mul(x, lift), head, lifted), mul(xLow, lift));
  return normalise(head, f64x2.div(rest, add(lifted, lifted)), head);
}

// @inline
export function roundDown(x: v128, xLow: v128): v128 {
  const head = f64x2.floor(x);
  return WIDE ? normalise(head, v128.and(f64x2.floor(xLow), f64x2.eq(head, x)), head) : head;
}

/** The lanes where x < y. */
// @inline
export function below(x: v128, xLow: v128, y: v128, yLow: v128): v128 {
  return WIDE ? v128.or(f64x2.lt(x, y), v128.and(f64x2.eq(x, y), f64x2.lt(xLow, yLow))) : f64x2.lt(x, y);
}

// @inline
export function magnitude(x: v128, xLow: v128): v128 {
  return withLow(f64x2.abs(x), v128.xor(xLow, v128.and(x, splat(-0.0))));
}
