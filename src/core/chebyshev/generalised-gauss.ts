/**
 * The n nodes and weights that integrate 2n functions exactly (section 3.2.3 of the paper), by Newton's method.
 * Any ordered nodes with positive weights are the Gaussian rule of their own moments. The segment from those to the
 * measure's stays inside the cone of moments, where a Chebyshev system has exactly one such rule. Steps that are
 * damped to keep the order and the signs follow that segment, so a crude start is enough.
 */
import type { Arithmetic, Elementwise, Reals } from '../arithmetic/types';
import type { Measure } from '../measures/types';
import { WorkbenchError } from '../messages';
import { largest, range } from '../numerics/vectors';
import { integrateAgainst } from '../quadrature/against-measure';
import { solveSquare } from './hermite';
import { precisionLimit, settle, type Settled } from './settle';
import type { FunctionSystem } from './systems';

export interface GaussianRule {
  nodes: Reals;
  weights: Reals;
}

/** One step closes at most this share of a gap, and takes at most this share from a weight. */
const MOST_SHARE = 0.5;
const mostSteps = (n: number): number => 100 + 20 * n;

export function systemMoments(a: Elementwise, system: FunctionSystem, measure: Measure): Reals {
  return a.concat(integrateAgainst(a, measure, 1, (x) => system.derivatives(a, x, 0), system.hints?.(a)));
}

/** Chebyshev nodes in the measure's quantiles. */
function crudeRule(a: Arithmetic, measure: Measure, n: number): GaussianRule {
  const quantile = (step: number): number => Math.sin((Math.PI * step) / (2 * n)) ** 2;
  return {
    nodes: a.from(measure.fromUnitCube([Float64Array.from(range(n), (i) => quantile(i + 0.5))])[0]),
    weights: a.from(range(n).map((i) => quantile(i + 1) - quantile(i))),
  };
}

/** Undefined if Newton's method fails at this precision. */
export function solveGaussianRule(
  a: Arithmetic,
  system: FunctionSystem,
  measure: Measure,
  start?: GaussianRule,
): GaussianRule | undefined {
  const n = system.size / 2;
  const moments = systemMoments(a, system, measure);
  const { nodes, weights } = start ?? crudeRule(a, measure, n);
  const [lower, upper, zero] = [a.from(measure.box!.lower), a.from(measure.box!.upper), a.zeros(1)];

  /** Takes one step, and gives log₂ of the undamped step relative to the gaps and weights. */
  const advance = (): number => {
    const [values, slopes] = [0, 1].map((order) => system.derivatives(a, nodes, order));
    const jacobian = a.concat(values.flatMap((row, l) => [row, a.mul(slopes[l], weights)]));
    const step = solveSquare(a, jacobian, a.sub(moments, a.multiplyTransposed(a.concat(values), weights, n)));
    if (!step) return NaN;
    const [gains, moves] = [a.slice(step, 0, n), a.slice(step, n, 2 * n)];
    const gaps = a.sub(a.concat([nodes, upper]), a.concat([lower, nodes]));
    const closing = a.sub(a.concat([zero, moves]), a.concat([moves, zero]));
    const size = a.maxAbs(a.concat([a.div(gains, weights), a.div(closing, gaps)]));
    const shrinking = a.maxAbs(a.max(a.concat([a.div(a.neg(gains), weights), a.div(closing, gaps)]), 0));
    const damping = a.div(MOST_SHARE, a.max(shrinking, MOST_SHARE));
    a.addScaled(weights, damping, gains);
    a.addScaled(nodes, damping, moves);
    return largest(a.log2Abs(size).map((value) => (Number.isNaN(value) ? Infinity : value)));
  };

  for (let [count, last] = [0, Infinity]; count < mostSteps(n); count++) {
    const size = a.scope(advance);
    if (!(size < a.bits)) return undefined;
    // Once steps are small and have stopped shrinking, they are rounding noise.
    if (size < 4 - a.bits || (size < -16 && size > last - 1)) return { nodes, weights };
    last = size;
  }
  return undefined;
}

export async function settleGaussianRule(
  system: FunctionSystem,
  measure: Measure,
  digits: number,
): Promise<Settled<'nodes' | 'weights'>> {
  const { size } = system;
  const settled = await settle<'nodes' | 'weights'>({
    digits,
    size,
    elementwise: ['weights'],
    run: (a, earlier) =>
      solveGaussianRule(
        a,
        system,
        measure,
        earlier && { nodes: a.unpack(earlier.nodes), weights: a.unpack(earlier.weights) },
      ),
  });
  if (settled) return settled;
  throw new WorkbenchError(
    'no-gaussian-rule',
    `No generalised Gaussian rule was found with up to ${precisionLimit({ digits, size })} bits: these ${size} functions may not be a Chebyshev system on the interval.`,
  );
}
