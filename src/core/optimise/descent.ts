/** One local search, from any points to a local minimum. */
import { double } from '../arithmetic';
import type { RandomStream } from '../random';
import type { Real } from '../real';
import { logOf } from './condition';
import { roundCoordinates, toPoints } from './domain';
import { findFlaw, type Flaw } from './flaws';
import type { Landscape } from './landscape';
import { Layout, type Watch } from './layout';
import { replacePoint } from './moves';
import { minimiseByNewton } from './newton';
import { Ladder } from './precision';
import { QuasiNewton } from './quasi-newton';

export interface Descent {
  points: Real[][];
  logVariance: number;
  converged: boolean;
  /** How often two points merged, and one was moved elsewhere. */
  merges: number;
}

export const TUNE = { first: 1, ratio: 30, stage: 20, cap: 4, stop: 0.02, newtonStage: 10 };

const MOST_MERGES = 3;
const LEAST_SPARE_BITS = 14;
const FLAT = 3e-5;
/** Nominal seconds after which a descent stops where it is. */
const MOST_WORK = 6;

/** The last evaluation in binary64. */
interface Sample {
  weights: Float64Array;
  variance: number;
  spareBits: number;
}

/** The jitter whose term in the variance, jitter·Σw², would equal the variance. */
const matchingJitter = ({ weights, variance }: Sample): number => variance / weights.reduce((sum, w) => sum + w * w, 0);

class Glide {
  sample: Sample = { weights: new Float64Array(), variance: Infinity, spareBits: 0 };
  readonly method: QuasiNewton;
  moved = false;

  constructor(
    private readonly landscape: Landscape,
    private readonly start: Real[][],
    private readonly fixed: number,
    private readonly watch: Watch,
  ) {
    const x = roundCoordinates(start);
    const units = landscape.domain.units(x).map((unit, index) => (index % start.length < fixed ? 0 : unit));
    this.method = new QuasiNewton((x, gradient) => this.evaluate(x, gradient), x, {
      ...landscape.domain.bounds(start.length),
      units,
    });
  }

  private evaluate(x: Float64Array, gradient: Float64Array): number {
    const a = double();
    return a.scope(() => {
      const fit = this.landscape.fit(a, a.from(x));
      if (!fit || fit.spareBits < LEAST_SPARE_BITS) return Infinity;
      const value = logOf(a, fit.variance);
      gradient.set(a.toNumbers(this.landscape.gradient(a, fit)));
      this.sample = { weights: a.toNumbers(fit.weights), variance: Math.exp(value), spareBits: fit.spareBits };
      return value;
    });
  }

  points(): Real[][] {
    const { domain } = this.landscape;
    return toPoints(this.method.x, domain.dimension).map((point, index) =>
      index < this.fixed ? this.start[index] : point.map((value, axis) => domain.confine(value, axis)),
    );
  }

  flaw(): Flaw | undefined {
    return findFlaw(
      this.landscape,
      toPoints(this.method.x, this.landscape.domain.dimension),
      this.sample.weights,
      this.fixed,
    );
  }

  /** True when the gradient has fallen below `flat`. */
  async run(iterations: number, flat: number): Promise<boolean> {
    for (let done = 1; done <= iterations; done++) {
      if (this.method.steepness() < flat) return Number.isFinite(this.method.value);
      this.landscape.charge(53, 6 * this.method.x.length ** 2, 0);
      if (!this.method.step() || this.sample.spareBits < LEAST_SPARE_BITS + 3) return false;
      this.moved = true;
      if (done % 16 !== 0) continue;
      if (this.flaw()) return false;
      await this.watch(() => this.points());
    }
    return false;
  }
}

async function descendOnce(
  landscape: Landscape,
  start: Real[][],
  fixed: number,
  deadline: number,
  watch: Watch,
  smooth: boolean,
): Promise<Omit<Descent, 'merges'> & { flaw?: Flaw }> {
  const own = landscape.problem.jitter;
  const size = (start.length - fixed) * start[0].length;
  const a = double();
  let jitter = 1e-9 * a.scope(() => a.toNumbers(landscape.initialVariance(a))[0]);
  landscape.jitter = jitter > Number(own) ? jitter : own;
  jitter = smooth ? TUNE.first * matchingJitter(new Glide(landscape, start, fixed, watch).sample) : 0;
  landscape.jitter = jitter > Number(own) ? jitter : own;
  const glide = new Glide(landscape, start, fixed, watch);
  const matters = (): boolean => jitter > Number(own) && jitter > TUNE.stop * matchingJitter(glide.sample);
  while (jitter > 0 && matters() && glide.sample.spareBits > LEAST_SPARE_BITS + 8) {
    await glide.run(TUNE.stage, 1e-2);
    jitter /= TUNE.ratio;
    landscape.jitter = jitter > Number(own) ? jitter : own;
    glide.method.refresh();
    if (!Number.isFinite(glide.method.value)) break;
  }
  const smoothing = matters();
  landscape.jitter = own;
  if (!smoothing) {
    glide.method.refresh();
    const converged = await glide.run(100 + TUNE.cap * size, FLAT);
    const flaw = glide.flaw();
    if (converged || flaw) return { points: glide.points(), logVariance: glide.method.value, converged, flaw };
  }

  const [layout, ladder] = [new Layout(glide.moved ? glide.points() : start, fixed), new Ladder(start.length, 53)];
  for (let going = smoothing; going; jitter /= TUNE.ratio) {
    landscape.jitter = jitter;
    const { logVariance, flaw } = await minimiseByNewton(
      landscape,
      layout,
      ladder,
      { gain: 1e-2, iterations: TUNE.newtonStage, deadline },
      watch,
    );
    going =
      !flaw &&
      jitter > Number(own) &&
      Math.log(jitter / TUNE.stop / start.length) > logVariance &&
      landscape.work < deadline;
  }
  landscape.jitter = own;
  const { outcome, logVariance, flaw } = await minimiseByNewton(
    landscape,
    layout,
    ladder,
    { gain: 1e-9, iterations: 300, deadline },
    watch,
  );
  return { points: layout.write(await ladder.arithmetic()), logVariance, converged: outcome === 'converged', flaw };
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
    const { flaw, ...descent } = await descendOnce(landscape, start, fixed, deadline, watch, smooth || merges > 0);
    if (!flaw) return { ...descent, merges };
    start = replacePoint(landscape, descent.points, flaw.point, stream);
    if (merges === MOST_MERGES) return { points: start, logVariance: Infinity, converged: false, merges: merges + 1 };
  }
}
