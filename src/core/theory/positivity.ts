/** Sections 3.4 to 3.6: how many weights must be positive. */
import { atLeastPositive, describeSigns, positiveCount, signEvidence, type Claim } from './check';
import type { RuleFacts } from './facts';
import {
  boundedDomain,
  chebyshevSetting,
  hasDensity,
  hypothesis,
  inDomain,
  inInterior,
  onALine,
  plainWeights,
  stationary,
} from './hypotheses';

export function halfPositive(facts: RuleFacts): Claim {
  return {
    id: 'half-positive',
    name: 'Half positive',
    title: 'At least half of the weights are positive',
    section: '3.4',
    tex: String.raw`\#\{i : w_i > 0\} \ge \lfloor (n+1)/2 \rfloor`,
    hypotheses: chebyshevSetting(facts, inDomain),
    ...positiveCount(facts, Math.floor((facts.n + 1) / 2)),
  };
}

/** A polynomial prior mean makes the rule exact on a Chebyshev system, whatever the kernel and the jitter. */
export function polynomialCount(facts: RuleFacts): Claim {
  return {
    id: 'polynomial-count',
    name: 'Polynomial count',
    title: 'Exactness on polynomials of degree p forces positive weights',
    section: '3.4',
    tex: String.raw`\#\{i : w_i > 0\} \ge \lfloor (p+2)/2 \rfloor`,
    hypotheses: [onALine, boundedDomain, hasDensity, inDomain].map((test) => test(facts)),
    ...positiveCount(facts, Math.floor((facts.problem.meanDegree + 2) / 2)),
  };
}

export function derivativeExactness(facts: RuleFacts): Claim {
  const { stationarity, n, problem } = facts;
  const smooth = problem.kernel.facts.differentiability >= 1;
  const claim = {
    id: 'derivative-exactness',
    name: 'Derivatives exact',
    title: 'Stationary points also integrate their translates’ derivatives',
    section: '3.5',
    tex: String.raw`\partial_j \mathbb{V} = 0,\ w_j \ne 0 \implies Q(k^{(1)}_{x_j}) = I(k^{(1)}_{x_j})`,
    hypotheses: [
      hypothesis('A differentiable kernel', smooth, 'the kernel has a kink'),
      ...plainWeights(facts),
      stationary('A stationary point', facts, 1),
    ],
  };
  if (!stationarity) return { ...claim, finding: 'The derivatives were not examined.', evidence: [] };
  const { count, weighted, stationaryResidual, largestResidual } = stationarity;
  // With a polynomial mean, stationarity is exactness only up to a polynomial.
  const exact = weighted > 0 && problem.meanDegree < 1;
  return {
    ...claim,
    conclusion: count > 0 && problem.meanDegree < 1 ? true : undefined,
    finding: exact
      ? `The derivative is integrated exactly at ${weighted} of ${n} points.`
      : `The variance is stationary at ${count} of ${n} points.`,
    evidence: [
      ...(weighted > 0 ? [{ label: 'Residual at stationary points', value: stationaryResidual, digits: 2 }] : []),
      { label: 'Largest residual', value: largestResidual, digits: 2 },
    ],
  };
}

export function mOptimalCount(facts: RuleFacts): Claim {
  const { n, signs, stationarity, problem } = facts;
  const { count: m = 0, weighted: q = 0 } = stationarity ?? {};
  const least = Math.floor((n + 2 * m - q + 1) / 2);
  // At automatic precision an unsettled weight is a zero, and so is non-negative.
  const zeros = problem.precision === 'auto' ? signs.unsettled : 0;
  const nonNegative = { ...signs, positive: signs.positive + zeros, unsettled: signs.unsettled - zeros };
  return {
    id: 'm-optimal-count',
    name: 'm-optimal count',
    title: 'Stationary points raise the count of non-negative weights',
    section: '3.5',
    tex: String.raw`\#\{i : w_i \ge 0\} \ge \lfloor (n+2m-q+1)/2 \rfloor`,
    hypotheses: [...chebyshevSetting(facts, inInterior), stationary('Locally m-optimal points', facts, 1)],
    conclusion: atLeastPositive(nonNegative, least),
    finding: `With m = ${m} and q = ${q} the result asks for ${least} non-negative weights. ${describeSigns(facts)}.`,
    evidence: [
      { label: 'Stationary points, m', value: m },
      { label: 'With non-zero weight, q', value: q },
      { label: 'Required', value: least },
      ...signEvidence(signs),
    ],
  };
}

export function optimalPositive(facts: RuleFacts): Claim {
  return {
    id: 'optimal-positive',
    name: 'All positive',
    title: 'At a local optimum all weights are positive',
    section: '3.5',
    tex: String.raw`\nabla \mathbb{V} = 0 \implies w_1, \dots, w_n > 0`,
    hypotheses: [...chebyshevSetting(facts, inInterior), stationary('Locally optimal points', facts, facts.n)],
    ...positiveCount(facts, facts.n),
  };
}

export function cannotBeOptimal(facts: RuleFacts): Claim {
  const { n, signs, stationarity } = facts;
  const negative = signs.negative > 0;
  const setting = chebyshevSetting(facts, inDomain);
  const improvable = stationarity && stationarity.count < n;
  const proved = negative && setting.every(({ met }) => met);
  const seen = improvable
    ? `The gradient of the variance is not zero at ${n - stationarity.count} of ${n} points.`
    : `The gradient ${stationarity ? 'of the variance vanishes at every point' : 'was not examined'}.`;
  return {
    id: 'cannot-be-optimal',
    name: 'Not optimal',
    title: 'A negative weight means that the points can be improved',
    section: '3.5',
    tex: String.raw`\min_i w_i < 0 \implies \nabla \mathbb{V} \ne 0`,
    hypotheses: [...setting, hypothesis('A negative weight', negative, 'no weight is known to be negative')],
    conclusion: negative ? improvable : undefined,
    finding: proved && improvable !== false ? `These points cannot be optimal. ${seen}` : seen,
    evidence: signEvidence(signs),
  };
}

export function greedyCount(facts: RuleFacts): Claim {
  const greedy = facts.lastPointGreedy || facts.stationarity?.last === true;
  return {
    id: 'greedy-count',
    name: 'Greedy count',
    title: 'Greedy points have more than half of their weights positive',
    section: '3.6',
    tex: String.raw`\#\{i : w_i > 0\} \ge \lfloor (n+2)/2 \rfloor`,
    hypotheses: [
      ...chebyshevSetting(facts, inInterior),
      hypothesis('A greedy or stationary last point', greedy, 'the last point was not picked greedily'),
    ],
    ...positiveCount(facts, Math.floor((facts.n + 2) / 2)),
  };
}
