import { arithmeticAt, mpfrAt } from '../arithmetic';
import type { Arithmetic } from '../arithmetic/types';
import { LIMITS } from '../limits';
import { WorkbenchError } from '../messages';
import type { Precision } from './types';
import { BITS_PER_DIGIT } from './verdict';

export const DOUBLE_BITS = 53;
export const DOUBLE_DOUBLE_BITS = 104;
/** MPFR pays for whole limbs, so rungs are multiples of this. */
const LIMB_BITS = 32;
/** Added to a predicted precision, since error estimates vary from one precision to the next. */
export const MARGIN_BITS = 8;

/** The cheapest precision with at least these bits. */
export function rungFor(bits: number): number {
  if (bits <= DOUBLE_DOUBLE_BITS) return bits <= DOUBLE_BITS ? DOUBLE_BITS : DOUBLE_DOUBLE_BITS;
  return Math.min(Math.ceil(bits / LIMB_BITS) * LIMB_BITS, LIMITS.bits);
}

/** The next precision above `current` with at least `wanted` bits. */
export function rungAbove(current: number, wanted: number): number {
  if (current >= LIMITS.bits) {
    throw new WorkbenchError(
      'precision-limit',
      `The digits asked for were not reached at the limit of ${LIMITS.bits} bits.`,
    );
  }
  return rungFor(Math.max(wanted, current + 1));
}

export function fixedArithmetic(precision: Exclude<Precision, 'auto'>): Promise<Arithmetic> {
  const bits = precision === 'double' ? DOUBLE_BITS : precision;
  return bits === DOUBLE_BITS || bits === DOUBLE_DOUBLE_BITS ? arithmeticAt(bits) : mpfrAt(bits);
}

/** `missingDigits` may be infinite or NaN when the attempt cannot tell; the precision is then doubled. */
export type Attempt<Result> = (
  a: Arithmetic,
) => { result: Result; missingDigits?: undefined } | { result?: undefined; missingDigits: number };

/** Runs the attempt, each time in a scope of its own, at rising precision until it gives a result. */
export async function climb<Result>(firstBits: number, attempt: Attempt<Result>): Promise<Result> {
  for (let bits = rungFor(firstBits); ;) {
    const a = await arithmeticAt(bits);
    const outcome = a.scope(() => attempt(a));
    if (outcome.missingDigits === undefined) return outcome.result;
    const missing = outcome.missingDigits * BITS_PER_DIGIT;
    const wanted = Number.isFinite(missing) ? Math.max(bits + missing + MARGIN_BITS, 1.25 * bits) : 1.95 * bits;
    bits = rungAbove(bits, wanted);
  }
}
