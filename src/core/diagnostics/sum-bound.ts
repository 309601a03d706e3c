/** The two sides of the bound Σw ≤ sup k_ν / inf k, found by search over a box. */
import type { Arithmetic, Reals } from '../arithmetic/types';
import type { Box } from '../measures/types';
import { climb, type Problem } from '../rule';
import type { SumBound } from '../theory/facts';
import { axisProblems } from './grid';
import { maximise, scatteredStarts, type Start } from './maximise';
import { fromLog2, SEARCHED_DIGITS } from './numbers';
import { placeIn } from './region';

/** Enough for the kernel mean's cancellation at any length-scale of interest. */
const FIRST_BITS = 104;

/** Logarithms to base 2, with the sign of the least kernel value. */
interface Extremes {
  largestMean: number;
  leastKernel: number;
  sign: number;
}

/** Opposite corners are where a kernel that falls with distance is least. */
function pairStarts(dimension: number): Start[] {
  const at = Array.from({ length: 2 * dimension }, (_, j) => (j < dimension ? 0 : 1));
  return [{ at, step: 0.25 }, ...scatteredStarts(2 * dimension, 100)];
}

function extremesIn(a: Arithmetic, { kernel, embedding }: Problem, box: Box): Extremes {
  const { dimension } = kernel;
  const kernelAt = (shares: Float64Array[]): Reals =>
    kernel.value(a, placeIn(a, box, shares.slice(0, dimension)), placeIn(a, box, shares.slice(dimension)));
  const depth = (values: Reals): Float64Array => a.log2Abs(a.max(values, 0)).map((log2) => -log2);
  const lowest = maximise((shares) => a.scope(() => depth(kernelAt(shares))), pairStarts(dimension), 2);
  const least = kernelAt(lowest.at.map((share) => Float64Array.of(share)));
  const highest = maximise(
    (shares) => a.scope(() => a.log2Abs(a.max(embedding.mean(a, placeIn(a, box, shares)), 0))),
    scatteredStarts(dimension, 64),
    2,
  );
  return { largestMean: highest.value, leastKernel: a.log2Abs(least)[0], sign: a.toNumbers(a.sign(least))[0] };
}

function extremesOf(problem: Problem, box: Box): Promise<Extremes> {
  return climb(FIRST_BITS, (a) => {
    const result = extremesIn(a, problem, box);
    const mayUnderflow = a.kind !== 'mpfr' && result.leastKernel < -800 && !problem.kernel.facts.supportRadius;
    return mayUnderflow ? { missingDigits: 1 } : { result };
  });
}

export async function findSumBound(problem: Problem, box: Box): Promise<SumBound> {
  const sides = problem.measure.dimension > 1 ? axisProblems(problem) : undefined;
  const parts: Extremes[] = [];
  for (const [j, side] of sides?.entries() ?? []) {
    parts.push(await extremesOf(side, { lower: [box.lower[j]], upper: [box.upper[j]] }));
  }
  if (!sides) parts.push(await extremesOf(problem, box));
  const total = (name: keyof Extremes): number => parts.reduce((sum, part) => sum + part[name], 0);
  const largestMean = fromLog2(total('largestMean'), SEARCHED_DIGITS);
  if (parts.some(({ sign }) => !(sign > 0))) return { largestMean };
  return {
    largestMean,
    leastKernel: fromLog2(total('leastKernel'), SEARCHED_DIGITS),
    bound: fromLog2(total('largestMean') - total('leastKernel'), SEARCHED_DIGITS),
  };
}
