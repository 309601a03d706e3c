import { arithmeticAt } from '../../core/arithmetic';
import { log2Condition } from '../../core/diagnostics/condition';
import { lebesgueConstant } from '../../core/diagnostics/lebesgue';
import { fromLog2, requireAffordable, SEARCHED_DIGITS } from '../../core/diagnostics/numbers';
import { designWeights, equalWeights, sidesOf, worstCaseErrors } from '../../core/diagnostics/worst-case';
import { LIMITS } from '../../core/limits';
import { WorkbenchError, type Notice } from '../../core/messages';
import { signOf, type Real } from '../../core/real';
import { report, type Problem, type Rule } from '../../core/rule';
import type { Analysis } from './geometry-columns';

/** A diagnostic that cannot be had costs the rule only that diagnostic, and says why. */
export async function orNotice<Result>(notices: Notice[], compute: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await compute();
  } catch (error) {
    if (!(error instanceof WorkbenchError)) throw error;
    notices.push({ code: error.code, message: error.message });
    return undefined;
  }
}

async function addLebesgue({ columns, notices }: Analysis, problem: Problem, { points, summary }: Rule): Promise<void> {
  const { log2, exhaustive } = await lebesgueConstant(problem, points, summary.bits);
  columns.lebesgue = fromLog2(log2, SEARCHED_DIGITS);
  if (exhaustive) return;
  const message =
    'In several dimensions the Lebesgue constant is the largest value that a search found: a lower bound.';
  notices.push({ code: 'lebesgue-searched', message });
}

async function addCondition({ columns }: Analysis, problem: Problem, { points, summary }: Rule): Promise<void> {
  columns.condition = fromLog2(await log2Condition(problem, points, summary.bits), SEARCHED_DIGITS);
}

/** The root of the variance, unless jitter or a fixed precision has made these other weights than the optimal ones. */
async function bayesianError(problem: Problem, rule: Rule, digits: number): Promise<Real> {
  const { points, weights, summary } = rule;
  if (problem.precision === 'auto' && signOf(problem.jitter) === 0) {
    const a = await arithmeticAt(summary.bits);
    return a.scope(() => report(a, a.sqrt(a.constant(summary.variance)), digits)[0]);
  }
  requireAffordable('The worst-case error of the weights', points.count, LIMITS.densePoints);
  const [error] = await worstCaseErrors([{ problem, points }], [(a) => a.unpack(weights)], { ...summary, digits });
  return error;
}

async function addWorstCaseErrors({ columns, notices }: Analysis, problem: Problem, rule: Rule): Promise<void> {
  const { points, summary } = rule;
  const digits = Math.max(problem.digits, summary.digits);
  columns.worstCaseError = await bayesianError(problem, rule, digits);
  const sides = sidesOf(problem, points);
  for (const side of sides) requireAffordable('Scoring other weights', side.points.count, LIMITS.densePoints);
  const weightings = points.weights ? [equalWeights, designWeights] : [equalWeights];
  const errors = await worstCaseErrors(sides, weightings, { ...summary, digits });
  columns.equalWorstCaseError = errors[0];
  if (points.weights) columns.designWorstCaseError = errors[1];
  if (!errors.includes(0)) return;
  notices.push({
    code: 'indistinguishable-from-zero',
    message: 'A worst-case error cannot be told from zero: given as 0.',
  });
}

const ADDERS = { lebesgue: addLebesgue, condition: addCondition, worstCaseError: addWorstCaseErrors };

/** Adds the columns of those extras that need the kernel matrix. */
export async function addExtras(
  analysis: Analysis,
  extras: readonly string[],
  problem: Problem,
  rule: Rule,
): Promise<void> {
  for (const [name, add] of Object.entries(ADDERS)) {
    if (extras.includes(name)) await orNotice(analysis.notices, () => add(analysis, problem, rule));
  }
}
