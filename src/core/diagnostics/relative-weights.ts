import type { Arithmetic, Reals } from '../arithmetic/types';
import type { Signs } from '../theory/facts';

/** The values over `scale`, which brings them into binary64's range. */
export function relativeTo(a: Arithmetic, values: Reals, scale: Reals): Float64Array {
  return a.scope(() => a.toNumbers(a.div(values, a.select(scale, scale, 1))));
}

/** A weight of at most `doubt` × max|w| has no settled sign. */
export function countSigns(a: Arithmetic, weights: Reals, doubt: number): Signs {
  const margins = a.toNumbers(a.sign(a.sub(a.abs(weights), a.mul(doubt, a.maxAbs(weights)))));
  const signs = a.toNumbers(a.sign(weights)).filter((_, i) => margins[i] > 0);
  const positive = signs.filter((sign) => sign > 0).length;
  return { positive, negative: signs.length - positive, unsettled: weights.length - signs.length };
}
