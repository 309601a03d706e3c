import { arithmeticAt } from '../../core/arithmetic';
import { sampleCurves, type Curves } from '../../core/diagnostics/curves';
import { examineExactness, type Exactness } from '../../core/diagnostics/exactness';
import { fromLog2, LOG10_OF_2, SEARCHED_DIGITS } from '../../core/diagnostics/numbers';
import type { Notice } from '../../core/messages';
import { log10Abs } from '../../core/real';
import { report, type Problem, type Rule } from '../../core/rule';
import { checkTheory } from '../../core/theory';
import type { Diagnostics, Inspection, InspectionRequest } from '../../shared/analysis';
import type { Setup } from '../../shared/experiment';
import { observe } from '../integral/observed';
import { orNotice } from './extras';
import { createAnalyser, EXTRAS } from './index';
import { measureFacts } from './rule-facts';
import { describeScene } from './scene';

/** Beyond this, the extras that need the kernel matrix are computed only when the experiment asks for them. */
const MOST_POINTS_UNASKED = 1500;

function curvesOf(setup: Setup, problem: Problem, { points, summary }: Rule): Promise<Curves> {
  const observed = observe(setup, problem.measure, points);
  return sampleCurves(
    problem,
    points,
    summary.bits,
    observed && { values: observed.values, exact: observed.integrand.value },
  );
}

async function diagnose(
  setup: Setup,
  problem: Problem,
  rule: Rule,
  notices: Notice[],
  exactness?: Exactness,
): Promise<Diagnostics> {
  const { points, summary } = rule;
  const affordable = points.count <= MOST_POINTS_UNASKED || points.structure?.kind === 'tensor';
  if (!affordable) {
    const message = `Beyond ${MOST_POINTS_UNASKED} points, costly diagnostics are computed only when "extras" names them.`;
    notices.push({ code: 'diagnostic-skipped', message });
  }
  const extras = affordable ? EXTRAS : [...setup.extras, 'fillDistance'];
  const analysis = await createAnalyser({ ...setup, extras }, problem, points).columns(rule);
  notices.push(...analysis.notices);
  const a = await arithmeticAt(summary.bits);
  return {
    ...analysis.columns,
    noiseGain: summary.noiseGain,
    noiseGainBound: fromLog2((2 * log10Abs(summary.stability)) / LOG10_OF_2, SEARCHED_DIGITS),
    translateResiduals: exactness?.translates,
    derivativeResiduals: exactness?.derivatives,
    designWeights: points.weights && a.scope(() => report(a, points.weights!(a), summary.digits)),
  };
}

export async function inspect(
  setup: Setup,
  problem: Problem,
  rule: Rule,
  request: InspectionRequest,
): Promise<Inspection> {
  const { points, summary } = rule;
  const notices: Notice[] = [];
  const part = async <Part>(wanted: boolean | undefined, compute: () => Promise<Part>): Promise<Part | undefined> =>
    wanted ? orNotice(notices, compute) : undefined;
  const exactness = await part(request.theory || request.diagnostics, () => examineExactness(problem, points, summary));
  return {
    scene: await part(request.scene, () => describeScene(problem.measure, points)),
    theory: await part(request.theory, async () => checkTheory(await measureFacts(setup, problem, rule, exactness))),
    curves: await part(request.curves && points.dimension === 1, () => curvesOf(setup, problem, rule)),
    diagnostics: await part(request.diagnostics, () => diagnose(setup, problem, rule, notices, exactness)),
    inspectionNotices: notices,
  };
}
