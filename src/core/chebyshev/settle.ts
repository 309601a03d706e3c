/** Finds how many digits a calculation has by repeating it at a higher precision. */
import { arithmeticAt } from '../arithmetic';
import type { Arithmetic, Packed, Reals } from '../arithmetic/types';
import { largest } from '../numerics/vectors';
import type { Real } from '../real';
import { DOUBLE_DOUBLE_BITS, rungFor } from '../rule/climb';
import { report } from '../rule/report';
import { BITS_PER_DIGIT } from '../rule/verdict';

export interface Settled<Name extends string> {
  /** Each vector is right to `digits` relative to its largest element; an unsettled element below that is given as 0. */
  values: Record<Name, Real[]>;
  packed: Record<Name, Packed>;
  digits: number;
  bits: number;
}

export interface Calculation<Name extends string> {
  digits: number;
  /** The size of its linear systems, from which the precision limit follows. */
  size: number;
  /** Vectors whose every element must be right to `digits` on its own. */
  elementwise?: NoInfer<Name>[];
  /** Undefined if this precision fails. `earlier` is the result at the precision before. */
  run(a: Arithmetic, earlier?: Record<NoInfer<Name>, Packed>): Record<Name, Reals> | undefined;
}

/** Room for the conditioning of each function of a system. */
const BITS_PER_FUNCTION = 32;
export const PRECISION_GROWTH = 1.4;

export function precisionLimit({ digits, size }: { digits: number; size: number }): number {
  return rungFor(256 + 3 * digits * BITS_PER_DIGIT + BITS_PER_FUNCTION * size);
}

function agreeingBits(a: Arithmetic, now: Reals, before: Packed, elementwise: boolean): number {
  const [sizes, errors] = [a.log2Abs(now), a.log2Abs(a.sub(now, a.unpack(before)))];
  const top = largest(sizes);
  return errors.reduce(
    (least, error, i) => (error === -Infinity ? least : Math.min(least, (elementwise ? sizes[i] : top) - error)),
    Infinity,
  );
}

/** Undefined if no two precisions up to the limit agree. The higher one is reported. */
export async function settle<Name extends string>(calculation: Calculation<Name>): Promise<Settled<Name> | undefined> {
  const { digits, elementwise = [], run } = calculation;
  const limit = precisionLimit(calculation);
  let earlier: Record<Name, Packed> | undefined;
  for (
    let bits = rungFor(Math.max(DOUBLE_DOUBLE_BITS, digits * BITS_PER_DIGIT + 32));
    ;
    bits = Math.min(limit, rungFor(PRECISION_GROWTH * bits))
  ) {
    const a = await arithmeticAt(bits);
    const settled = a.scope((): Settled<Name> | undefined => {
      const before = earlier;
      const vectors = Object.entries(run(a, before) ?? {}) as [Name, Reals][];
      const isUsable = vectors.length > 0 && vectors.every(([, x]) => a.log2Abs(x).every((size) => size < Infinity));
      const mapped = <Value>(f: (x: Reals, name: Name) => Value): Record<Name, Value> =>
        Object.fromEntries(vectors.map(([name, x]) => [name, f(x, name)])) as Record<Name, Value>;
      earlier = isUsable ? mapped((x) => a.pack(x)) : undefined;
      if (!earlier || !before) return undefined;
      const agreed = Math.min(
        ...vectors.map(([name, x]) => agreeingBits(a, x, before[name], elementwise.includes(name))),
      );
      if (!(agreed >= digits * BITS_PER_DIGIT)) return undefined;
      const values = mapped((x, name) => {
        const [sizes, changes] = [a.log2Abs(x), a.log2Abs(a.sub(x, a.unpack(before[name])))];
        const floor = elementwise.includes(name) ? -Infinity : largest(sizes) - digits * BITS_PER_DIGIT;
        const isNoise = (i: number): boolean => sizes[i] < floor && sizes[i] - changes[i] < digits * BITS_PER_DIGIT;
        return report(a, x, digits).map((value, i) => (isNoise(i) ? 0 : value));
      });
      return { values, packed: earlier, digits, bits };
    });
    if (settled || bits >= limit) return settled;
  }
}
