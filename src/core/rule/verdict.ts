import type { Arithmetic, Packed } from '../arithmetic/types';
import { factorsOf, log2Max, signsOf, type Bounded, type Scalars, type Solution } from './solution';
import type { Problem } from './types';

export const BITS_PER_DIGIT = Math.log2(10);
/** Room for the rounding of what is reported. */
const REPORTING_BITS = 0.5;
/** Two precisions that agree on a weight to this many bits settle its sign, however small it is. */
const AGREEMENT = 2 ** -24;
/** Beyond 2^±this, products of weights leave the exponent range of binary64 and double-double. */
const LOG2_SAFE_RANGE = 400;

/** What is exactly zero by the structure of the problem. */
export interface KnownZeros {
  weights: Int32Array;
  variance: boolean;
}

/** The one answer to "is this accurate enough?". */
export interface Verdict {
  /** The fewest correct bits among the quantities that can be told from zero. */
  bits: number;
  weightBits: number;
  /** Working bits still needed for the digits asked for, reported weights included; negative for a surplus. */
  missingBits: number;
  /** Weights and scalars that are no larger than their error. */
  undecidedWeights: Int32Array;
  undecidedScalars: (keyof Scalars)[];
  /** The numbers need MPFR's exponent range. */
  outOfRange: boolean;
}

/** Relative to the largest element. */
export function correctBits(a: Arithmetic, { value, error }: Bounded): number {
  const log2Error = log2Max(a, error);
  if (log2Error === Infinity) return -Infinity;
  return log2Error === -Infinity ? Infinity : log2Max(a, value) - log2Error - REPORTING_BITS;
}

/** Writes the exact zeros into a solution, in place of the rounding noise that stands for them. */
export function imposeZeros(a: Arithmetic, solution: Solution, zeros: KnownZeros): void {
  const { weights, scalars } = solution;
  const nothing = (): Bounded => ({ value: a.zeros(1), error: a.zeros(1) });
  if (zeros.variance) scalars.variance = nothing();
  if (zeros.weights.length === 0) return;
  solution.weights = { value: a.add(weights.value, 0), error: a.add(weights.error, 0) };
  for (const part of Object.values(solution.weights)) a.scatter(part, zeros.weights, a.zeros(zeros.weights.length));
  if (zeros.weights.length < weights.value.length) return;
  scalars.weightSum = nothing();
  scalars.estimate &&= nothing();
}

function undecidedWeights(a: Arithmetic, { value, error }: Bounded, zeros: KnownZeros, previous?: Packed): Int32Array {
  const size = a.abs(value);
  let margin = a.sub(size, error);
  if (previous) margin = a.max(margin, a.sub(a.mul(size, AGREEMENT), a.abs(a.sub(value, a.unpack(previous)))));
  const settled = signsOf(a, margin);
  for (const index of zeros.weights) settled[index] = 1;
  const undecided: number[] = [];
  for (let index = 0; index < settled.length; index++) if (!(settled[index] > 0)) undecided.push(index);
  return Int32Array.from(undecided);
}

/** `previous` are the weights at a lower precision. */
export function judge(
  a: Arithmetic,
  problem: Problem,
  solution: Solution,
  zeros: KnownZeros,
  previous?: Packed,
): Verdict {
  const { weights, scalars } = solution;
  const factors = factorsOf(solution);
  const allZero = zeros.weights.length === weights.value.length;
  let [weightBits, log2Stability] = [a.bits, 0];
  for (const factor of factors) {
    const stability = { value: a.keep(() => a.sum(a.abs(factor.value))), error: a.sum(factor.error) };
    weightBits = Math.min(weightBits, correctBits(a, factor), correctBits(a, stability));
    log2Stability += log2Max(a, stability.value);
  }
  weightBits -= Math.log2(factors.length);

  let bits = weightBits;
  const undecidedScalars: (keyof Scalars)[] = [];
  for (const [name, scalar] of Object.entries(scalars) as [keyof Scalars, Bounded | undefined][]) {
    const scalarBits = scalar ? correctBits(a, scalar) : Infinity;
    if (scalarBits > 0) bits = Math.min(bits, scalarBits);
    else undecidedScalars.push(name);
  }
  const usableBits = Math.min(bits, weightBits - BITS_PER_DIGIT * extraDigits(log2Stability));
  const inRange = (log2: number): boolean => a.kind === 'mpfr' || Math.abs(log2) < LOG2_SAFE_RANGE;
  return {
    bits,
    weightBits,
    missingBits: problem.digits * BITS_PER_DIGIT - usableBits,
    undecidedWeights: solution.moreFactors
      ? new Int32Array()
      : a.scope(() => undecidedWeights(a, weights, zeros, previous)),
    undecidedScalars,
    outOfRange: !(allZero || inRange(log2Stability)) || !inRange(log2Max(a, scalars.initialVariance.value) / 2),
  };
}

/** Digits that cancel when the weights are used: ⌈log₁₀ Σ|w|⌉. */
export function extraDigits(log2Stability: number): number {
  return Math.max(0, Math.ceil(log2Stability / BITS_PER_DIGIT));
}
