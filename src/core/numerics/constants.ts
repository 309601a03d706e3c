/** Constants that are worked out once for each arithmetic. */
import type { Elementwise, Operand, Packed, Reals } from '../arithmetic/types';
import type { Real } from '../real';

export type Constant = (a: Elementwise) => Operand;

/** The number type beneath any wrappers. Iterations run there, since a running error bound cannot see them converge. */
export function unwrapped(a: Elementwise): Elementwise {
  return 'base' in a ? unwrapped(a.base as Elementwise) : a;
}

export function perArithmetic<Value>(compute: (a: Elementwise) => Value): (a: Elementwise) => Value {
  const known = new WeakMap<Elementwise, Value>();
  return (a) => {
    if (!known.has(a))
      known.set(
        a,
        a.scope(() => compute(a)),
      );
    return known.get(a)!;
  };
}

/** A vector that is computed on first use. Under `tracked` it keeps its error. */
export function memoised(compute: (a: Elementwise) => Reals): (a: Elementwise) => Reals {
  const packed = perArithmetic<Packed>((a) => a.pack(compute(a)));
  return (a) => a.unpack(packed(a));
}

export function constantOf(value: Real): Constant {
  return typeof value === 'number' ? () => value : memoised((a) => a.constant(value));
}

/** |x|·2^(lostBits − bits), over the whole exponent range. */
export function roundoff(a: Elementwise, x: Reals, lostBits = 0): Reals {
  return a.mul(a.abs(x), a.powInt(a.constant(0.5), Math.floor(a.bits - lostBits)));
}

/** 2^x for errors that are kept as logarithms: exactly 0 for −∞, and huge for +∞. */
export function powersOfTwo(a: Elementwise, exponents: readonly number[]): Reals {
  const powers = a.pow(2, a.from(exponents.map((exponent) => Math.max(-1e8, Math.min(exponent, 1e8)))));
  return a.select(a.from(exponents.map((exponent) => Number(exponent !== -Infinity))), powers, 0);
}

/** numerator/denominator as a decimal, with more digits than `a` holds. */
export function quotient(a: Elementwise, numerator: bigint, denominator: bigint): Real {
  const shift = Math.ceil(a.bits * Math.LOG10E * Math.LN2) + 5 + String(denominator).length;
  return `${(numerator * 10n ** BigInt(shift)) / denominator}e-${shift}`;
}

export function factorial(n: number): bigint {
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return product;
}

export function binomial(n: number, k: number): number {
  return Number(factorial(n) / (factorial(k) * factorial(n - k)));
}
