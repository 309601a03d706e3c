import type { Arithmetic, Reals } from '../arithmetic/types';
import { isBinary64, type Real } from '../real';

/** Significant digits that a binary64 number always holds. */
export const BINARY64_DIGITS = 15;
/** Written beyond the trusted digits, so that rounding the text costs none of them. */
const GUARD_DIGITS = 2;
const LEAST_NORMAL = 2 ** -1022;

/** Numbers where binary64 has the digits and the range, decimal strings elsewhere. */
export function report(a: Arithmetic, x: Reals, digits: number): Real[] {
  const numbers = a.toNumbers(x);
  if (a.kind === 'double') return Array.from(numbers, (value) => value || 0);
  const written = (part: Reals): string[] =>
    a.toDecimals(part, Math.ceil(Math.max(digits, BINARY64_DIGITS)) + GUARD_DIGITS);
  if (digits > BINARY64_DIGITS) {
    return written(x).map((text, i) => {
      // "Exactly 0.5" reads better than its run of zeros.
      const short = text.replace(/\.?0*e/, 'e');
      return short.length < 24 && isBinary64(short) ? numbers[i] || 0 : text;
    });
  }
  const reals: Real[] = Array.from(numbers);
  numbers.forEach((value, i) => {
    if (Math.abs(value) >= LEAST_NORMAL && Number.isFinite(value)) return;
    const element = a.slice(x, i, i + 1);
    reals[i] = a.log2Abs(element)[0] === -Infinity ? 0 : written(element)[0];
  });
  return reals;
}
