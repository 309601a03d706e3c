// Binary64 takes these from the standard library; double-double corrects its values by a step of Newton's method.
import { INVERSE_FACTORIALS, LOG_TWO, POWERS_OF_TWO, POWERS_OF_TWO_THIRD_PARTS, WIDE } from './constants';
import { SIZE } from './pair';
import { polynomial, Scalar } from './scalar';

export function expm1(x: Scalar): Scalar {
  if (!WIDE) return Scalar.of(Math.expm1(x.high));
  if (!(abs(x.high) < 0.75)) return x.exp() - Scalar.of(1);
  return x + x * x * polynomial(x, INVERSE_FACTORIALS + 2 * SIZE, 27);
}

function log1pNearZero(x: Scalar): Scalar {
  const guess = Scalar.of(Math.log1p(x.high));
  const reached = expm1(guess);
  return guess + (x - reached) / (reached + Scalar.of(1));
}

function isPositiveAndFinite(x: Scalar): bool {
  return x.high > 0 && isFinite(x.high);
}

export function log(x: Scalar): Scalar {
  if (!WIDE || !isPositiveAndFinite(x)) return Scalar.of(Math.log(x.high));
  const exponent = <i32>nearest(Math.log2(x.high));
  return Scalar.of(exponent) * Scalar.at(LOG_TWO) + log1pNearZero(x.scaled(-exponent) - Scalar.of(1));
}

export function log1p(x: Scalar): Scalar {
  if (!WIDE) return Scalar.of(Math.log1p(x.high));
  return abs(x.high) < 0.5 ? log1pNearZero(x) : log(x + Scalar.of(1));
}

export function powInt(x: Scalar, exponent: f64): Scalar {
  const size = pow(x.high < 0 ? -x : x, Scalar.of(exponent));
  return x.high < 0 && exponent % 2 !== 0 ? -size : size;
}

/** m·2^(j/1024) − 1, right to its own last bit although most of the product cancels. */
function offsetFromOne(m: Scalar, j: i32): Scalar {
  const power = Scalar.at(POWERS_OF_TWO + <usize>j * SIZE);
  const leading = Scalar.of(m.high) * Scalar.of(power.high) - Scalar.of(1);
  const rest = Scalar.of(power.low, load<f64>(POWERS_OF_TWO_THIRD_PARTS + <usize>j * 8));
  return leading + Scalar.of(m.low) * Scalar.of(power.high) + m * rest;
}

/** With x = 2ᵉ(1 + r) and e a multiple of 1/1024, xʸ = 2^(ye) exp(y log(1 + r)), and ye is split exactly. */
export function pow(x: Scalar, y: Scalar): Scalar {
  if (x.high === 1 && x.low === 0 && !isNaN(y.high)) return x;
  if (!WIDE || !isPositiveAndFinite(x) || !isFinite(y.high)) return Scalar.of(Math.pow(x.high, y.high));
  const steps = <i32>nearest(-1024 * Math.log2(x.high));
  const exponent = Scalar.of(steps / -1024.0);
  const logPart = y * log1pNearZero(offsetFromOne(x.scaled(steps >> 10), steps & 1023));
  const whole = nearest(y.high * exponent.high + logPart.high / Math.LN2);
  if (!(abs(whole) < 1100)) return Scalar.of(y.high * log(x).high > 0 ? Infinity : 0);
  const fraction = Scalar.of(y.high) * exponent - Scalar.of(whole) + Scalar.of(y.low) * exponent;
  return (fraction * Scalar.at(LOG_TWO) + logPart).exp().scaled(<i32>whole);
}
