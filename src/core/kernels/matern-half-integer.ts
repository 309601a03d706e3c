/**
 * The Matérn kernel of order ρ = p + ½ is g(z) = P(z)·e^−z at z = √(2ρ)·r, with
 * P(z) = Σⱼ p!(2p − j)!/((2p)!(p − j)! j!)·(2z)ʲ. Its derivatives and tail integrals have the same form.
 */
import type { Elementwise, Reals } from '../arithmetic/types';
import { factorial, memoised, quotient } from '../numerics/constants';
import { polynomial, range } from '../numerics/vectors';
import { compareReals, type Real } from '../real';

/** Beyond this degree the general method is as quick, and P overflows sooner than g underflows. */
const MOST_DEGREE = 30;

export interface HalfIntegerProfile {
  degree: number;
  /** The coefficients of the polynomial in g's derivative of this order. Order −1 gives −∫_z^∞ g, and so on. */
  coefficients(a: Elementwise, order: number): Reals;
  derivative(a: Elementwise, z: Reals, order: number): Reals;
  /** g′(z)/z, which is finite at 0 when p > 0. */
  slopeOverDistance(a: Elementwise, z: Reals): Reals;
}

/** P′ − P. */
function differentiate(terms: bigint[]): bigint[] {
  return terms.map((term, power) => BigInt(power + 1) * (terms[power + 1] ?? 0n) - term);
}

/** The Q with Q′ − Q = P. */
function integrate(terms: bigint[]): bigint[] {
  const result = [...terms];
  for (let power = terms.length - 1; power >= 0; power--) {
    result[power] = BigInt(power + 1) * (result[power + 1] ?? 0n) - terms[power];
  }
  return result;
}

function createProfile(p: number): HalfIntegerProfile {
  const numerators = (order: number): bigint[] => {
    if (order !== 0) return order > 0 ? differentiate(numerators(order - 1)) : integrate(numerators(order + 1));
    return range(p + 1).map(
      (j) => (2n ** BigInt(j) * factorial(p) * factorial(2 * p - j)) / (factorial(p - j) * factorial(j)),
    );
  };
  const tables = new Map<number, (a: Elementwise) => Reals>();
  const coefficients = (a: Elementwise, order: number): Reals => {
    if (!tables.has(order)) {
      tables.set(
        order,
        memoised((b) => b.from(numerators(order).map((numerator) => quotient(b, numerator, factorial(2 * p))))),
      );
    }
    return tables.get(order)!(a);
  };
  const damped = (a: Elementwise, terms: Reals, z: Reals): Reals => a.mul(polynomial(a, terms, z), a.exp(a.neg(z)));
  return {
    degree: p,
    coefficients,
    derivative: (a, z, order) => damped(a, coefficients(a, order), z),
    slopeOverDistance: (a, z) =>
      p === 0
        ? a.select(z, a.div(damped(a, coefficients(a, 1), z), z), 0)
        : damped(a, a.slice(coefficients(a, 1), 1, p + 1), z),
  };
}

const profiles: HalfIntegerProfile[] = [];

/** Undefined unless the smoothness is exactly a small half-integer. */
export function halfIntegerProfile(smoothness: Real): HalfIntegerProfile | undefined {
  const p = Math.floor(Number(smoothness));
  if (p > MOST_DEGREE || compareReals(smoothness, p + 0.5) !== 0) return undefined;
  return (profiles[p] ??= createProfile(p));
}

/** z over |x − y|: √(2ρ)/ℓ. */
export function maternRate(smoothness: Real, lengthscale: Real): (a: Elementwise) => Reals {
  return memoised((a) => a.div(a.sqrt(a.mul(a.constant(smoothness), 2)), a.constant(lengthscale)));
}
