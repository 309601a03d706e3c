import { log2Condition } from '../../core/diagnostics/condition';
import { lebesgueConstant } from '../../core/diagnostics/lebesgue';
import { fromLog2, SEARCHED_DIGITS } from '../../core/diagnostics/numbers';
import { WorkbenchError, type Notice } from '../../core/messages';
import { solveRule, type Problem, type Rule } from '../../core/rule';
import type { Setup } from '../../shared/experiment';
import type { Analysis } from './geometry-columns';
import { addScores } from './scores';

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

/**
 * Where a diagnostic's climb starts. After a fixed precision that reached no digit the solver finds that out, since it
 * can tell a singular matrix, on which a climb would never end.
 */
export async function bitsToSolve(problem: Problem, { points, summary }: Rule): Promise<number> {
  return summary.digits > 0 ? summary.bits : (await solveRule({ ...problem, precision: 'auto' }, points)).summary.bits;
}

async function addLebesgue({ columns, notices }: Analysis, problem: Problem, rule: Rule): Promise<void> {
  const { log2, exhaustive } = await lebesgueConstant(problem, rule.points, await bitsToSolve(problem, rule));
  columns.lebesgue = fromLog2(log2, SEARCHED_DIGITS);
  if (exhaustive) return;
  const message =
    'In several dimensions the Lebesgue constant is the largest value that a search found: a lower bound.';
  notices.push({ code: 'lebesgue-searched', message });
}

async function addCondition({ columns }: Analysis, problem: Problem, rule: Rule): Promise<void> {
  const log2 = await log2Condition(problem, rule.points, await bitsToSolve(problem, rule));
  columns.condition = fromLog2(log2, SEARCHED_DIGITS);
}

/** Adds the columns that need the kernel matrix: the extras, and the scores of a design that has weights. */
export async function addExtras(analysis: Analysis, setup: Setup, problem: Problem, rule: Rule): Promise<void> {
  const { extras, design } = setup;
  const { notices } = analysis;
  if (extras.includes('lebesgue')) await orNotice(notices, () => addLebesgue(analysis, problem, rule));
  if (extras.includes('condition')) await orNotice(notices, () => addCondition(analysis, problem, rule));
  const asked = extras.includes('worstCaseError') || design.weights !== undefined;
  if (asked || rule.points.weights) await orNotice(notices, () => addScores(analysis, problem, rule, asked));
}
