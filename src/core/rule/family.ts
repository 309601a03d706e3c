import type { PointSet } from '../designs/types';
import type { Notice } from '../messages';
import { solveNested } from './nested';
import { mergeEqualPoints, mergeNotices, prefix, requireInsideDomain, supportNotices } from './points';
import { solveDistinct, type PrecisionHint } from './solve';
import type { Problem, Rule, Values } from './types';

/** The rules on one set of points and on its prefixes. */
export interface RuleFamily {
  /** The distinct points, in the order of their first appearance. */
  points: PointSet;
  /**
   * Does the work that the rules on the first `counts` of the given points can share, and returns the function that
   * gives each of them. `values` must accept a prefix of the distinct points.
   */
  prepare(counts: number[], values?: Values, hint?: PrecisionHint): Promise<(count: number) => Promise<Rule>>;
}

export function ruleFamily(problem: Problem, given: PointSet): RuleFamily {
  requireInsideDomain(given, problem.kernel, 'design');
  const { points, among } = mergeEqualPoints(given, problem.kernel);
  const notices = supportNotices(points, problem.measure);
  const withMergeNotice = (rule: Rule, merged: Notice[]): Rule =>
    merged.length ? { ...rule, summary: { ...rule.summary, notices: [...merged, ...rule.summary.notices] } } : rule;

  return {
    points,
    async prepare(counts, values, hint = {}) {
      const distinct = [...new Set(counts.map(among))].sort((x, y) => x - y);
      const shared = await solveNested({ problem, points, values, notices }, distinct);
      return async (count) => {
        const n = among(count);
        const rule = shared.get(n) ?? (await solveDistinct(problem, prefix(points, n), notices(n), { values, hint }));
        return withMergeNotice(rule, mergeNotices(problem.kernel, Math.min(count, given.count), n));
      };
    },
  };
}

/** The Bayesian quadrature rule of these points, to the problem's accuracy. Equal points are merged first. */
export async function solveRule(problem: Problem, points: PointSet, values?: Values): Promise<Rule> {
  const ruleOf = await ruleFamily(problem, points).prepare([points.count], values);
  return ruleOf(points.count);
}
