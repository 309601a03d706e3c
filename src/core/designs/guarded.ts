/** Classical nodes and weights are computed with guard bits in a plain number type, then rounded to the caller's. */
import { doubleDouble, loadedMpfr } from '../arithmetic';
import type { Arithmetic, Elementwise, Packed, Reals } from '../arithmetic/types';
import { WorkbenchError } from '../messages';

const GUARD_BITS = 32;
const MOST_DOUBLINGS = 4;

/** Wraps a well-conditioned calculation. Its most precise result so far is kept and serves lower precisions. */
export function guarded(compute: (a: Arithmetic) => Reals): (a: Elementwise) => Reals {
  let best: { bits: number; packed: Packed } | undefined;
  return (a) => {
    if (!best || best.bits < a.bits) {
      // Whoever asks for more than double-double holds an MPFR number type, so MPFR is loaded.
      const work = a.bits <= doubleDouble().bits ? doubleDouble() : loadedMpfr(a.bits + GUARD_BITS);
      best = { bits: Math.max(a.bits, doubleDouble().bits), packed: work.scope(() => work.pack(compute(work))) };
    }
    return a.unpack(best.packed);
  };
}

/**
 * Runs a calculation from moments, which loses about `lostBits`, with ever more guard bits until two runs agree to
 * the precision of `a`. MPFR must be loaded.
 */
export function fromMoments(a: Arithmetic, lostBits: number, compute: (work: Arithmetic) => Reals): Reals {
  for (let doubling = 0; doubling <= MOST_DOUBLINGS; doubling++) {
    const bits = a.bits + GUARD_BITS + lostBits * 2 ** doubling;
    const [rough, fine] = [loadedMpfr(bits), loadedMpfr(bits + 2 * GUARD_BITS)];
    const first = rough.scope(() => rough.pack(compute(rough)));
    const result = fine.scope(() => {
      const second = compute(fine);
      const [size] = fine.log2Abs(fine.maxAbs(second));
      const errors = fine.log2Abs(fine.sub(second, fine.unpack(first)));
      return errors.every((error) => error < size - a.bits) ? fine.pack(second) : undefined;
    });
    if (result) return a.unpack(result);
  }
  throw new WorkbenchError('moments-unsettled', "The measure's moments are not known well enough for so many nodes.");
}

/** The exponents 0, 1, …, count − 1, as `Measure.moments` takes them on a line. */
export function powers(count: number): number[][] {
  return Array.from({ length: count }, (_, power) => [power]);
}
