/**
 * One local search, from any points to a local minimum. It may first follow a falling jitter: the term jitter·Σw²
 * keeps weights small and points apart, and the path of minima that it leaves is easy to follow. The end has only the
 * problem's own jitter.
 */
import { double } from '../arithmetic';
import type { RandomStream } from '../random';
import type { Real } from '../real';
import { numberOf } from './condition';
import { isKinked } from './differentiate';

import { Glide } from './glide';
import type { Landscape, Reading } from './landscape';
import { Layout, type Watch } from './layout';
import { replacePoint } from './moves';
import { Newton } from './newton';
import { Ladder } from './precision';

export interface Descent {
  points: Real[][];
  logVariance: number;
  converged: boolean;
  /** How often two points merged, and one was moved elsewhere. */
  merges: number;
}

export const TUNE = {
  first: 0.03,
  ratio: 100,
  nratio: 6,
  stage: 10,
  per: 0.5,
  flat: 1e-2,
  cap: 4,
  stop: 0.02,
  lag: 0.3,
  repeats: 4,
  newtonStage: 5,
  gain: 3e-3,
  end: 2e-4,
};

const MOST_MERGES = 3;
/** Nominal seconds after which a descent stops where it is. */
const MOST_WORK = 6;

/** The jitter that a descent adds, and lowers stage by stage until it no longer matters. */
class Smoothing {
  private repeats = 0;

  constructor(
    private readonly landscape: Landscape,
    private level: number,
  ) {
    this.set(level);
  }

  get active(): boolean {
    return this.level > 0;
  }

  set(level: number): void {
    const own = this.landscape.problem.jitter;
    this.level = level > Number(own) ? level : 0;
    this.landscape.jitter = this.level || own;
  }

  scale(factor: number): void {
    this.set(this.level * factor);
  }

  /** After a stage. Points that lag behind the path of minima get another stage to catch up. True if it changed. */
  ease({ weights, logVariance }: Reading, converged: boolean, ratio: number): boolean {
    const share = weights.reduce((sum, w) => sum + w * w, 0) * Math.exp(Math.log(this.level) - logVariance);
    if (!converged && share < TUNE.lag && this.repeats++ < TUNE.repeats) return false;
    this.repeats = 0;
    this.scale(share < TUNE.stop * ratio ** 0.5 ? 0 : 1 / ratio);
    return true;
  }
}

type Ending = Omit<Descent, 'merges'> & { merging?: number };

async function descendOnce(
  landscape: Landscape,
  start: Real[][],
  fixed: number,
  deadline: number,
  watch: Watch,
  smooth: boolean,
): Promise<Ending> {
  const size = (start.length - fixed) * start[0].length;
  const variance = smooth ? Math.exp(landscape.read(start)?.logVariance ?? -Infinity) : 0;
  const smoothing = new Smoothing(landscape, TUNE.first * start.length * variance);
  let glide = new Glide(landscape, start, fixed, watch);
  // Wild weights can hide a variance that is not small; more jitter tames them.
  const a = double();
  const large = variance > 1e-9 * a.scope(() => numberOf(a, landscape.initialVariance(a)));
  for (let tries = 0; large && smoothing.active && !glide.resolved && tries < 4; tries++) {
    smoothing.scale(TUNE.ratio);
    glide = new Glide(landscape, start, fixed, watch);
  }
  while (smoothing.active && glide.resolved) {
    const end = await glide.minimise(TUNE.stage + TUNE.per * size, TUNE.flat);
    if (glide.resolved && smoothing.ease(glide.reading(), end !== 'unfinished', TUNE.ratio)) glide.refresh();
  }
  if (!smoothing.active) {
    // Newton's method has nothing to add at a kink.
    const alone = isKinked(landscape) && glide.resolved;
    const end = await glide.minimise((alone ? 10 : 1) * (100 + TUNE.cap * size), TUNE.end);
    if (alone || end === 'converged' || end === 'merging') {
      return {
        points: glide.points(),
        logVariance: glide.logVariance,
        converged: end === 'converged' || (end !== 'merging' && glide.restsAtKink()),
        merging: glide.merging,
      };
    }
  }

  const [layout, ladder] = [new Layout(glide.points(), fixed), new Ladder(start.length, 53)];
  const newton = new Newton(landscape, layout, ladder, watch);
  while (smoothing.active) {
    const end = await newton.minimise({ gain: TUNE.gain, iterations: TUNE.newtonStage, deadline });
    if (end === 'merging' || end === 'stalled' || landscape.work > deadline) smoothing.set(0);
    else smoothing.ease(newton.reading!, end === 'converged', TUNE.nratio);
  }
  newton.reading = undefined;
  const end = await newton.minimise({ gain: 1e-9, iterations: 400, deadline });
  const logVariance = (newton.reading as Reading | undefined)?.logVariance ?? Infinity;
  return {
    points: layout.write(await ladder.arithmetic()),
    logVariance,
    converged: end === 'converged',
    merging: newton.merging,
  };
}

/** The first `fixed` points stay. Where two merge, one is put elsewhere and the descent goes on. */
export async function descend(
  landscape: Landscape,
  start: Real[][],
  fixed: number,
  stream: RandomStream,
  watch: Watch,
  smooth: boolean,
): Promise<Descent> {
  const deadline = landscape.work + MOST_WORK;
  for (let merges = 0; ; merges++) {
    const { merging, ...descent } = await descendOnce(landscape, start, fixed, deadline, watch, smooth || merges > 0);
    if (merging === undefined) return { ...descent, merges };
    start = replacePoint(landscape, descent.points, merging, stream);
    if (merges === MOST_MERGES) return { points: start, logVariance: Infinity, converged: false, merges: merges + 1 };
  }
}
