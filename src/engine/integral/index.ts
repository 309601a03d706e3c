import type { PointSet } from '../../core/designs/types';
import type { Notice } from '../../core/messages';
import { compareReals, signOf } from '../../core/real';
import type { Problem, Rule, Values } from '../../core/rule/types';
import type { Setup } from '../../shared/experiment';
import type { IntegralColumns } from '../../shared/integral';
import { classicalError, errorLimit, monteCarloError, trueError, weightedSum, type Truth } from './errors';
import { noiseColumns } from './noise';
import { observe } from './observed';
import { digitsOf, halfWidth, posteriorColumns, type Findings } from './posterior';
import { settle } from './settle';
import { createSharpener } from './sharper';
import { uniformBoundColumns } from './uniform-bound';

export { fitLengthscale } from './fit';

export interface Integrator {
  values: Values;
  /** For rules on ever longer prefixes of the points. */
  columns(rule: Rule): Promise<Findings>;
}

async function coverageColumns(
  rule: Rule,
  { integrationError, standardDeviation }: IntegralColumns,
): Promise<IntegralColumns> {
  if (integrationError === undefined || standardDeviation === undefined) return {};
  if (signOf(standardDeviation) === 0) return { covered: Number(signOf(integrationError) === 0) };
  const digits = digitsOf(rule);
  const reach = await settle(digits, (a) => halfWidth(a, standardDeviation));
  return {
    standardScore:
      signOf(integrationError) &&
      (await settle(digits, (a) => a.div(a.constant(integrationError), a.constant(standardDeviation)))),
    covered: Number(compareReals(integrationError, reach) <= 0),
  };
}

function zeroNotices(rule: Rule, { integrationError, classicalError }: IntegralColumns): Notice[] {
  return Object.entries({ 'The error': integrationError, "The classical rule's error": classicalError })
    .filter(([, error]) => error === 0)
    .map(([subject]) => ({
      code: 'indistinguishable-from-zero',
      message: `${subject} cannot be told from zero at the limit of ${errorLimit(rule)} further digits: given as 0.`,
    }));
}

/**
 * Everything that an integrand adds to a row; undefined when there is none. The problem may have a fitted
 * length-scale, but the setup's own kernel defines a sum of translates.
 */
export function createIntegrator(setup: Setup, problem: Problem, points: PointSet): Integrator | undefined {
  const observed = observe(setup, problem.measure, points);
  if (!observed) return undefined;
  const { integrand, values } = observed;
  const { value, integral, norm, noise } = integrand;
  const sharpen = createSharpener(problem, points, values);
  const sharpenNoiseless = value && createSharpener(problem, points, value);

  async function errorColumns(rule: Rule, truth: Truth): Promise<IntegralColumns> {
    const columns: IntegralColumns = {
      trueIntegral: await settle(digitsOf(rule), truth.integral),
      integrationError: await trueError(problem, rule, truth, sharpen, rule.summary.estimate),
    };
    if (noise !== undefined) {
      const bias = await trueError(problem, rule, truth, sharpenNoiseless!);
      return { ...columns, ...(await noiseColumns(setup, rule, bias, noise)) };
    }
    const classical = await classicalError(setup, problem, rule, truth);
    columns.monteCarloError = await monteCarloError(setup, problem, rule, truth);
    return classical === undefined ? columns : { ...columns, classicalError: classical };
  }

  async function columns(rule: Rule): Promise<Findings> {
    const { columns: found, notices } = await posteriorColumns(setup, problem, rule, sharpen);
    const { variance } = rule.summary;
    if (rule.points.weights)
      found.designEstimate = await settle(digitsOf(rule), (a) => weightedSum(a, rule.points, values));
    if (value && integral) Object.assign(found, await errorColumns(rule, { value, integral }));
    Object.assign(found, await coverageColumns(rule, found));
    if (problem.precision === 'auto') notices.push(...zeroNotices(rule, found));

    if (norm && noise === undefined && !setup.fitLengthscale && signOf(variance) > 0) {
      found.normBound = await settle(digitsOf(rule), (a) => a.mul(norm(a), a.sqrt(a.constant(variance))));
    }
    if (setup.extras.includes('uniformBound')) {
      const bound = await uniformBoundColumns(problem, rule, value);
      return { columns: { ...found, ...bound.columns }, notices: [...notices, ...bound.notices] };
    }
    return { columns: found, notices };
  }

  return { values, columns };
}
