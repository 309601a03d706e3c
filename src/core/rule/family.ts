import type { PointSet } from '../designs/types';
import type { Notice } from '../messages';
import { solveNested } from './nested';
import { mergeEqualPoints, mergeNotices, prefix, requireInsideDomain, supportNotices } from './points';
import { solveDistinct, type PrecisionHint } from './solve';
import type { Problem, Rule, Values } from './types';

export interface FamilyOptions {
  /** Must accept a prefix of the distinct points. */
  values?: Values;
  hint?: PrecisionHint;
  /** False when only the summaries will be read. */
  keepWeights?: boolean;
}

/** The rules on one set of points and on its prefixes. */
export interface RuleFamily {
  /** The distinct points, in the order of their first appearance. */
  points: PointSet;
  /**
   * Does the work that the rules on the first `counts` of the given points can share, and returns the function that
   * gives each of them.
   */
  prepare(counts: number[], options?: FamilyOptions): Promise<(count: number) => Promise<Rule>>;
}

/** A view of the rule, since copying it would read its weights. */
function withNotices(rule: Rule, notices: Notice[]): Rule {
  if (notices.length === 0) return rule;
  const summary = { ...rule.summary, notices: [...notices, ...rule.summary.notices] };
  return Object.assign(Object.create(rule), { summary });
}

export function ruleFamily(problem: Problem, given: PointSet): RuleFamily {
  requireInsideDomain(given, problem.kernel, 'design');
  const { points, among } = mergeEqualPoints(given, problem.kernel);
  const notices = supportNotices(points, problem.measure);

  return {
    points,
    async prepare(counts, { values, hint, keepWeights } = {}) {
      const distinct = [...new Set(counts.map(among))].sort((x, y) => x - y);
      const shared = await solveNested({ problem, points, values, keepWeights, notices }, distinct);
      return async (count) => {
        const n = among(count);
        const rule = shared.get(n) ?? (await solveDistinct(problem, prefix(points, n), notices(n), { values, hint }));
        return withNotices(rule, mergeNotices(problem.kernel, Math.min(count, given.count), n));
      };
    },
  };
}

/** The Bayesian quadrature rule of these points, to the problem's accuracy. Equal points are merged first. */
export async function solveRule(problem: Problem, points: PointSet, values?: Values): Promise<Rule> {
  const ruleOf = await ruleFamily(problem, points).prepare([points.count], { values });
  return ruleOf(points.count);
}
