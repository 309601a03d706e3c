import { HALF_PI_PARTS, INVERSE_FACTORIALS, WIDE } from './constants';
import { SIZE } from './pair';
import { polynomial, Scalar } from './scalar';

/** Writes x − kπ/2 for the nearest k, found with integers of any length, and returns k mod 4. */
declare function reduceLargeAngle(high: f64, low: f64, remainder: usize): i32;

/** In binary64, this is where the standard library's own reduction stops being exact. */
const LARGE_ANGLE: f64 = WIDE ? 1e12 : 1e6;

function sinNearZero(x: Scalar): Scalar {
  const square = -(x * x);
  return x + x * square * polynomial(square, INVERSE_FACTORIALS + 3 * SIZE, 13, 2);
}

function cosNearZero(x: Scalar): Scalar {
  return polynomial(-(x * x), INVERSE_FACTORIALS, 15, 2);
}

/** sin(x + quarterTurns·π/2). */
function turnedSine(x: Scalar, quarterTurns: i32): Scalar {
  if (!isFinite(x.high)) return Scalar.of(NaN);
  let rest = Scalar.of(x.high, x.low);
  if (abs(x.high) < LARGE_ANGLE) {
    const turns = nearest(x.high / (Math.PI / 2));
    for (let part: usize = 0; part < 5; part++) {
      rest = rest - Scalar.of(turns) * Scalar.of(load<f64>(HALF_PI_PARTS + 8 * part));
    }
    quarterTurns += <i32>((<i64>turns) & 3);
  } else quarterTurns += reduceLargeAngle(x.high, x.low, changetype<usize>(rest));
  const value = quarterTurns & 1 ? cosNearZero(rest) : sinNearZero(rest);
  return quarterTurns & 2 ? -value : value;
}

export function sin(x: Scalar): Scalar {
  return WIDE || abs(x.high) >= LARGE_ANGLE ? turnedSine(x, 0) : Scalar.of(Math.sin(x.high));
}

export function cos(x: Scalar): Scalar {
  return WIDE || abs(x.high) >= LARGE_ANGLE ? turnedSine(x, 1) : Scalar.of(Math.cos(x.high));
}

export function atan(x: Scalar): Scalar {
  if (!WIDE) return Scalar.of(Math.atan(x.high));
  if (abs(x.high) > 1) {
    const halfPi = Scalar.at(HALF_PI_PARTS);
    return (x.high > 0 ? halfPi : -halfPi) - atan(Scalar.of(1) / x);
  }
  // The correction is tan(atan x − guess), which is too small to differ from its arctangent.
  const guess = Scalar.of(Math.atan(x.high));
  const sine = sinNearZero(guess);
  const cosine = cosNearZero(guess);
  return guess + (x * cosine - sine) / (cosine + x * sine);
}
