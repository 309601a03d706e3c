import { arithmeticAt, double, doubleDouble } from '../arithmetic';
import type { Arithmetic, Packed } from '../arithmetic/types';
import type { PointSet } from '../designs/types';
import type { Notice } from '../messages';
import { DOUBLE_BITS, DOUBLE_DOUBLE_BITS, fixedArithmetic, MARGIN_BITS, rungFor } from './climb';
import { solveDense } from './dense';
import type { Question } from './equations';
import { bitsAfterAxisBreakdown, bitsAfterBreakdown, bitsAfterVerdict } from './ladder';
import { solveRefined } from './refine';
import type { Solution, Solver } from './solution';
import { bitsForLeadingBlock, requireUnisolvent } from './solvable';
import { structuredSolver } from './structure';
import { summarise } from './summary';
import type { Problem, Rule, Values } from './types';
import { BITS_PER_DIGIT, imposeZeros, judge } from './verdict';
import { inertPoints, structuralZeros, type StructuralZeros } from './zeros';

/** Points from which refining a cheaper factor beats factoring at the working precision. */
const REFINE_FROM = { doubleDouble: 96, mpfr: 150 };

/** Past this many points a structured rule with a differentiable kernel is all but sure to need double-double. */
const LONGEST_IN_DOUBLE = 20_000;

/** What one rule tells the next of the precision that it will need. */
export interface PrecisionHint {
  bits?: number;
  n?: number;
}

export interface SolveOptions {
  values?: Values;
  hint?: PrecisionHint;
  /** Solve densely even where structure allows better. */
  dense?: boolean;
}

interface Job extends Question {
  points: PointSet;
  zeros: StructuralZeros;
  notices: Notice[];
  structured?: Solver;
}

/** A working precision, and the cheaper arithmetic to factor in, if any. */
interface Rung {
  bits: number;
  low?: Arithmetic;
}

async function solveAtFixedPrecision(job: Job, a: Arithmetic): Promise<Rule> {
  const { problem, points, zeros, notices, structured } = job;
  return a.scope(() => {
    const outcome = structured?.(a);
    // At a fixed precision the dense solver always gives an answer.
    const solution = outcome?.weights ? outcome : (solveDense(a, job) as Solution);
    imposeZeros(a, solution, zeros);
    return summarise(a, problem, points, solution, judge(a, problem, solution, zeros), notices);
  });
}

function firstRung({ problem, points, inert, structured }: Job, hint: PrecisionHint): Rung {
  const hinted = hint.bits && hint.n ? hint.bits * Math.min((points.count / hint.n) ** (1 / points.dimension), 2) : 0;
  const bits = rungFor(Math.max(problem.digits * BITS_PER_DIGIT + MARGIN_BITS, hinted));
  if (structured && problem.kernel.facts.differentiability > 0 && points.count > LONGEST_IN_DOUBLE) {
    return { bits: Math.max(bits, DOUBLE_DOUBLE_BITS) };
  }
  const refinable = !structured && inert.length === 0 && points.count >= REFINE_FROM.doubleDouble;
  return refinable && bits <= DOUBLE_DOUBLE_BITS ? { bits: DOUBLE_DOUBLE_BITS, low: double() } : { bits };
}

/** The next rung after one that gave no usable answer. `stalled`: the rung before stopped at the same pivot. */
async function rungAfterBreakdown(
  job: Job,
  { bits, low }: Rung,
  solid: number | undefined,
  stalled: boolean,
): Promise<Rung> {
  const { problem, points } = job;
  if (low && bits > DOUBLE_DOUBLE_BITS) return { bits };
  const next = bitsAfterBreakdown(problem, points.count, low ? DOUBLE_BITS : bits, solid);
  if (!stalled || solid === undefined) return { bits: next };
  return {
    bits: rungFor(Math.max(next, await bitsForLeadingBlock(job, points, Math.min(solid + 3, points.count), bits))),
  };
}

async function climbToAccuracy(job: Job, hint: PrecisionHint): Promise<Rule> {
  const { problem, points, zeros, notices, structured } = job;
  const n = points.count;
  let previous: Packed | undefined;
  let lastSolid = -Infinity;
  let factorsInDoubleDouble = false;
  for (let rung = firstRung(job, hint); ;) {
    const { bits, low } = rung;
    const a = await arithmeticAt(bits);
    const step = a.scope((): { rule: Rule } | { next: number } | { solid?: number } => {
      const outcome = structured ? structured(a) : low ? solveRefined(a, low, job) : solveDense(a, job);
      if (!outcome.resolved && 'solidShare' in outcome) {
        return { next: bitsAfterAxisBreakdown(problem, bits, outcome.solidShare!) };
      }
      if (!outcome.resolved) return { solid: outcome.solidPivots };
      imposeZeros(a, outcome, zeros);
      const verdict = judge(a, problem, outcome, zeros, previous);
      const next = bitsAfterVerdict(problem, n, bits, verdict);
      if (next === undefined) {
        Object.assign(hint, { n, bits: bits + Math.max(verdict.missingBits, -bits) + MARGIN_BITS });
        return { rule: summarise(a, problem, points, outcome, verdict, notices) };
      }
      previous = verdict.undecidedWeights.length > 0 && !verdict.outOfRange ? a.pack(outcome.weights.value) : undefined;
      factorsInDoubleDouble ||=
        bits <= DOUBLE_DOUBLE_BITS && verdict.weightBits > 2 * MARGIN_BITS && !verdict.outOfRange;
      return { next };
    });
    if ('rule' in step) return step.rule;
    if ('next' in step) {
      const refinable =
        factorsInDoubleDouble && job.inert.length === 0 && n >= REFINE_FROM.mpfr && step.next > DOUBLE_DOUBLE_BITS;
      rung = { bits: step.next, low: refinable ? doubleDouble() : undefined };
      continue;
    }
    const solid = step.solid ?? n;
    rung = await rungAfterBreakdown(
      job,
      rung,
      step.solid,
      bits > DOUBLE_DOUBLE_BITS && solid < n && solid <= lastSolid + 2,
    );
    factorsInDoubleDouble = false;
    lastSolid = solid;
  }
}

/** A zero-mean prior already knows that f = 0 where k(x, x) = 0, so a value there is not used. */
function ignoringInert(values: Values | undefined, inert: Int32Array): Values | undefined {
  if (!values || inert.length === 0) return values;
  return (a, x) => {
    const used = new Float64Array(x[0].length).fill(1);
    for (const index of inert) used[index] = 0;
    return a.select(a.from(used), values(a, x), 0);
  };
}

/** Solves for points that are known to be distinct and inside the kernel's domain. */
export async function solveDistinct(
  problem: Problem,
  points: PointSet,
  notices: Notice[],
  options: SolveOptions,
): Promise<Rule> {
  const inert = await inertPoints(problem, points);
  await requireUnisolvent(problem, points, inert);
  const zeros = structuralZeros(problem, points, inert);
  const question = {
    problem,
    points,
    inert,
    values: problem.meanDegree < 0 ? ignoringInert(options.values, inert) : options.values,
  };
  const structured = options.dense ? undefined : await structuredSolver(question);
  const job: Job = { ...question, zeros, structured, notices: [...notices, ...zeros.notices] };
  if (problem.precision === 'auto') return climbToAccuracy(job, options.hint ?? {});
  return solveAtFixedPrecision(job, await fixedArithmetic(problem.precision));
}
