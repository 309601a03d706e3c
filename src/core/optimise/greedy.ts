/** Sequential Bayesian quadrature: a survey of many candidates, then a local search from the best few. */
import type { Arithmetic } from '../arithmetic/types';
import { transpose } from '../designs/stated-points';
import type { RandomStream } from '../random';
import type { Real } from '../real';

import { drawCandidates } from './candidates';
import { distinctPoints } from './distinct';
import { toCoordinates } from './domain';
import type { Landscape } from './landscape';
import { indexOfLargest } from './moves';
import { Posterior, type Summary } from './posterior';
import { Ladder } from './precision';
import { QuasiNewton } from './quasi-newton';

export interface GreedyStage {
  points: Real[][];
  bits: number;
  /** Why no more points can be picked. */
  ended?: 'samples' | 'variance';
}

/** An empirical measure with more samples offers each stage a random choice of this many. */
export const MOST_SAMPLES = 10_000;
const SPARE_BITS = 44;
/** A peak of the survey whose odds are this many bits below the best is not worth a local search. */
const HOPELESS = 1;

/** Stages end at counts that do not depend on n, so that the points for a smaller n are a prefix. */
export const stageEnd = (count: number): number => Math.ceil(1.4 * count) + 6;

function candidatesFor(landscape: Landscape, points: Real[][], bits: number, stream: RandomStream): Real[][] {
  const {
    kernel,
    measure: { samples },
  } = landscape.problem;
  if (samples) {
    const left = distinctPoints([...points, ...transpose(samples)], kernel).slice(points.length);
    return left.length <= MOST_SAMPLES
      ? left
      : Array.from(stream.permutation(left.length).subarray(0, MOST_SAMPLES), (index) => left[index]);
  }
  const cheap = bits <= 104 && landscape.problem.embedding.method === 'closed-form';
  const count = (cheap ? 1500 : 300) + (bits <= 104 ? 6 : 3) * stageEnd(points.length);
  return drawCandidates(
    landscape.domain,
    points.map((point) => point.map(Number)),
    count,
    stream,
  );
}

/** The best of the local searches from the highest separate peaks of the survey. */
function refine(
  landscape: Landscape,
  posterior: Posterior,
  summary: Summary,
  points: number[][],
  candidates: number[][],
  odds: Float64Array,
  peaks: number,
): number[] | undefined {
  const { domain } = landscape;
  const highest = odds[indexOfLargest(odds)];
  let best: { point: number[]; loss: number } | undefined;
  for (let peak = 0; peak < peaks; peak++) {
    const index = indexOfLargest(odds);
    if (!(odds[index] > -Infinity) || (best && odds[index] < highest - HOPELESS * Math.sqrt(domain.dimension))) break;
    const start = candidates[index];
    const nearest = domain.nearest(points, start);
    const reach = domain.nearest(points, start, nearest.index).distance / 2;
    const units = Float64Array.from(domain.scales, (scale) => scale * reach);
    const method = new QuasiNewton((x, gradient) => posterior.loss(summary, x, gradient), Float64Array.from(start), {
      ...domain.bounds(1),
      units,
    });
    for (let steps = 0; steps < 60 && method.steepness() > 1e-8 && method.step(); steps++) {
      // A lower peak is given up once its slope cannot make up the difference.
      if (best && steps > 1 && method.value - 2 * method.steepness() > best.loss) break;
    }
    const point = Array.from(method.x, (value, axis) => domain.confine(value, axis));
    const fresh = domain.nearest(points, point).distance > 1e-6 * reach;
    if (fresh && method.value < (best?.loss ?? Infinity)) best = { point, loss: method.value };
    candidates.forEach((candidate, other) => {
      if (Math.min(domain.distance(candidate, start), domain.distance(candidate, point)) <= reach / 2)
        odds[other] = -Infinity;
    });
  }
  return best?.point;
}

/** Appends to `points` up to `end`. Returns the bits that are missing, if it could not get there. */
function pickAt(
  a: Arithmetic,
  landscape: Landscape,
  points: Real[][],
  end: number,
  candidates: Real[][],
): number | undefined {
  const { problem, mean } = landscape;
  const posterior = new Posterior(
    a,
    landscape,
    end,
    landscape.columns(a, a.from(toCoordinates(candidates))),
    problem.jitter,
  );
  if (!points.every((point) => posterior.add(point))) return a.bits / 2;
  const taken = new Set<number>();
  while (points.length < end) {
    const missing = a.scope(() => {
      const summary = posterior.summarise();
      const spareBits = summary ? posterior.spareBits(summary) : 0;
      if (!summary || !(spareBits >= SPARE_BITS)) return Math.max(SPARE_BITS - spareBits || 0, a.bits / 3);
      const { spreads, odds } = posterior.survey(summary);
      // Until the points determine a sloping prior mean there is no variance to lower: they go where f is least known.
      const determining = problem.meanDegree > 0 && points.length < mean!.count;
      const merits = (determining ? spreads : odds).map((merit, index) => (taken.has(index) ? NaN : merit));
      const top = indexOfLargest(merits);
      const local = !determining && !problem.measure.samples;
      const peaks = a.kind === 'mpfr' && points.length > 60 ? 1 : points.length > 100 ? 3 : 8;
      const places = points.map((point) => point.map(Number));
      const refined = local
        ? refine(landscape, posterior, summary, places, candidates as number[][], merits, peaks)
        : undefined;
      const point = refined ?? candidates[top];
      if (!refined) taken.add(top);
      if (distinctPoints([...points, point], problem.kernel).length === points.length || !posterior.add(point))
        return a.bits / 2;
      points.push(point);
    });
    if (missing) return missing;
  }
  return undefined;
}

/** Picks the points of one stage, or as many of them as make n. */
export async function pickGreedily(
  landscape: Landscape,
  { points: before, bits }: GreedyStage,
  n: number,
  stream: RandomStream,
): Promise<GreedyStage> {
  const points = [...before];
  const ladder = new Ladder(stageEnd(before.length), bits);
  const end = Math.min(n, stageEnd(before.length));
  for (;;) {
    const candidates = candidatesFor(landscape, points, ladder.bits, stream);
    const available = landscape.problem.measure.samples ? points.length + candidates.length : Infinity;
    const a = await ladder.arithmetic();
    const missing =
      available > points.length
        ? a.scope(() => pickAt(a, landscape, points, Math.min(end, available), candidates))
        : undefined;
    if (!missing) return { points, bits: ladder.bits, ended: points.length < end ? 'samples' : undefined };
    if (!ladder.raise(missing)) return { points, bits: ladder.bits, ended: 'variance' };
  }
}
