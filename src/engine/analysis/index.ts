import type { PointSet } from '../../core/designs/types';
import { createGeometry, type Geometry } from '../../core/geometry';
import type { Problem, Rule } from '../../core/rule/types';
import type { Setup } from '../../shared/experiment';
import { geometryColumns, type Analysis } from './geometry-columns';

/** The costly columns that an experiment may ask for. */
export const EXTRAS: string[] = ['fillDistance', 'lebesgue', 'condition', 'worstCaseError'];

export interface Analyser {
  readsWeights: boolean;
  columns(rule: Rule): Promise<Analysis>;
}

/** For rules on ever longer prefixes of these distinct points. */
export function createAnalyser(setup: Setup, problem: Problem, points: PointSet): Analyser {
  const withFill = points.dimension === 1 || setup.extras.includes('fillDistance');
  const withExtras = setup.extras.length > 0 || points.weights !== undefined;
  const { sobolevOrder } = problem.kernel.facts;
  let geometry: Geometry | undefined;
  return {
    readsWeights: withExtras,
    async columns(rule) {
      geometry ??= await createGeometry(points, problem.measure);
      const analysis = await geometryColumns(geometry, rule.summary.n, withFill);
      if (sobolevOrder !== undefined) analysis.columns.sobolevOrder = sobolevOrder;
      if (withExtras) await (await import('./extras')).addExtras(analysis, setup, problem, rule);
      return analysis;
    },
  };
}
