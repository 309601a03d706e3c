/** A search for the worst points, by random moves that are kept when they do harm. Counts of signs have no gradient. */
import type { Arithmetic } from '../arithmetic/types';
import type { RandomStream } from '../random';
import { addDiagonal, condition } from './condition';
import { roundCoordinates } from './domain';
import { pick, type Landscape } from './landscape';

import { Ladder } from './precision';

export type AdversarialObjective = 'fewest-positive' | 'largest-stability';

export interface Adversary {
  n: number;
  objective: AdversarialObjective;
  /** The least separation q: half the least distance between two points. */
  separation: number;
}

/** On an unbounded axis the points stay within this many standard deviations: beyond, the weights just vanish. */
const REACH = 4;
const SPARE_BITS = 30;
/** Keeps a pair apart whatever the rounding. */
const CLEARANCE = 1 + 1e-9;

/** The weights as log₂ magnitudes and signs; or the bits that are missing, judged from the least pivot. */
function weigh(
  a: Arithmetic,
  landscape: Landscape,
  points: number[][],
): { sizes: Float64Array; signs: Float64Array } | number {
  const { problem, mean } = landscape;
  const { lower, symmetric, diagonal } = landscape.pairs(points.length);
  const x = landscape.columns(a, a.from(roundCoordinates(points)));
  const gram = a.gather(problem.kernel.value(a, pick(a, x, lower[0]), pick(a, x, lower[1])), symmetric);
  addDiagonal(a, gram, diagonal, a.constant(problem.jitter));
  const own = a.log2Abs(a.gather(gram, diagonal));
  landscape.charge(a.bits, points.length ** 3 / 6, lower[0].length / 2);
  const trend = mean && { values: a.concat(mean.values(a, x)), integrals: mean.integrals(a) };
  const rule = condition(a, gram, problem.embedding.mean(a, x), trend);
  if (!rule) return a.bits / 2;
  const lost = Math.max(...a.log2Abs(a.gather(rule.factor, diagonal)).map((pivot, i) => own[i] - 2 * pivot));
  const missing = lost + 2 * points.length + SPARE_BITS - a.bits;
  return missing > 0 ? missing : { sizes: a.log2Abs(rule.weights), signs: a.toNumbers(a.sign(rule.weights)) };
}

/** Lower is worse. For signs: the positive count, less than one more for the weight nearest to changing sign. */
function score(objective: AdversarialObjective, sizes: Float64Array, signs: Float64Array): number {
  const largest = Math.max(...sizes);
  const shares = sizes.map((size) => 2 ** (size - largest));
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (objective === 'largest-stability') return -largest - Math.log2(total);
  // A weight too small to have a trusted sign counts as positive, so that losing a point is no success.
  const positive = shares.filter((share, i) => signs[i] > 0 || share < 2 ** (10 - SPARE_BITS));
  return positive.length + Math.max(0.01, Math.min(1, ...positive) / total) * 0.99;
}

class Arena {
  private readonly lower: number[];
  private readonly upper: number[];
  readonly width: number;

  constructor(
    private readonly landscape: Landscape,
    private readonly gap: number,
    private readonly stream: RandomStream,
  ) {
    const { centre, spread } = landscape.problem.measure;
    this.lower = landscape.domain.lower.map((end, axis) =>
      Number.isFinite(end) ? end : centre[axis] - REACH * spread[axis],
    );
    this.upper = landscape.domain.upper.map((end, axis) =>
      Number.isFinite(end) ? end : centre[axis] + REACH * spread[axis],
    );
    this.width = Math.max(...this.upper.map((end, axis) => end - this.lower[axis]));
  }

  shift(length: number): number[] {
    const direction = this.lower.map(() => this.stream.normal());
    const norm = Math.hypot(...direction);
    return direction.map((part) => (length * part) / norm);
  }

  private offset(x: number[], y: number[]): number[] {
    return x.map((value, axis) => value - y[axis] - (this.landscape.domain.wraps ? Math.round(value - y[axis]) : 0));
  }

  /** The point inside the arena, pushed clear of the others; undefined when that fails. */
  settle(point: number[], others: number[][]): number[] | undefined {
    for (let pushes = 0; pushes < 8; pushes++) {
      const inside = point.map((value, axis) => Math.min(this.upper[axis], Math.max(this.lower[axis], value)));
      const blocker = others.find(
        (other) => Math.hypot(...this.offset(inside, other)) < this.gap * Math.sqrt(CLEARANCE),
      );
      if (!blocker) return inside;
      const away = this.offset(inside, blocker);
      const stretch = (this.gap * CLEARANCE) / Math.hypot(...away);
      if (!Number.isFinite(stretch)) return undefined;
      point = blocker.map((value, axis) => value + stretch * away[axis]);
    }
    return undefined;
  }

  settleAll(points: number[][]): number[][] | undefined {
    const settled: number[][] = [];
    for (const point of points) {
      const place = this.settle(point, settled);
      if (!place) return undefined;
      settled.push(place);
    }
    return settled;
  }

  anywhere(): number[] {
    return this.lower.map((end, axis) => end + this.stream.uniform() * (this.upper[axis] - end));
  }

  /** A cluster of a random size; where none fits, a grid at the least distance. */
  start(n: number): number[][] | undefined {
    const points: number[][] = [];
    const radius = this.gap * (this.width / this.gap) ** (this.stream.uniform() ** 2);
    for (let tries = 0; points.length < n && tries < 200 * n; tries++) {
      const from =
        points.length > 0
          ? add(points[this.stream.below(points.length)], this.shift(radius * this.stream.uniform()))
          : this.anywhere();
      const place = this.settle(from, points);
      if (place) points.push(place);
    }
    if (points.length === n) return points;
    const step = this.gap * CLEARANCE;
    const counts = this.lower.map((end, axis) => Math.floor((this.upper[axis] - end) / step) + 1);
    const onGrid = (index: number): number[] =>
      counts.map(
        (count, axis) =>
          this.lower[axis] + step * (Math.floor(index / counts.slice(0, axis).reduce((x, y) => x * y, 1)) % count),
      );
    return this.settleAll(Array.from({ length: n }, (_, index) => onGrid(index)));
  }

  /** Moves one point, by a step or next to another, or shifts or shrinks them all. */
  mutate(points: number[][]): number[][] | undefined {
    const { stream } = this;
    const length = (this.gap / 30) * ((30 * this.width) / this.gap) ** stream.uniform();
    const [choice, index] = [stream.uniform(), stream.below(points.length)];
    if (choice < 0.2) {
      const shift = this.shift(length);
      return this.settleAll(points.map((point) => add(point, shift)));
    }
    if (choice < 0.3) {
      const [factor, centre] = [Math.exp(0.4 * stream.normal() - 0.2), points[index]];
      return this.settleAll(
        points.map((point) => point.map((value, axis) => centre[axis] + factor * (value - centre[axis]))),
      );
    }
    const from =
      choice < 0.5
        ? add(points[stream.below(points.length)], this.shift(this.gap))
        : add(points[index], this.shift(length));
    const place = this.settle(from, points.toSpliced(index, 1));
    return place && points.with(index, place);
  }
}

const add = (x: number[], y: number[]): number[] => x.map((value, axis) => value + y[axis]);

/** The worst points of one run, by an estimate that the caller confirms; undefined when the points do not fit. */
export async function searchWorst(
  landscape: Landscape,
  { n, objective, separation }: Adversary,
  stream: RandomStream,
): Promise<number[][] | undefined> {
  const arena = new Arena(landscape, 2 * separation, stream);
  const first = arena.start(n);
  if (!first) return undefined;
  const ladder = new Ladder(n, 53);
  const scoreOf = async (points: number[][]): Promise<number> => {
    const known = ladder.bits;
    for (;;) {
      const a = await ladder.arithmetic();
      const weights = a.scope(() => weigh(a, landscape, points));
      if (typeof weights !== 'number') return score(objective, weights.sizes, weights.signs);
      if (ladder.raise(weights)) continue;
      // Singular at every precision: the next points need not pay for that.
      ladder.bits = known;
      return Infinity;
    }
  };
  let best = { points: first, score: await scoreOf(first) };
  const deadline = landscape.work + 1.5;
  for (let trial = 0; trial < 150 + 60 * n * landscape.domain.dimension && landscape.work < deadline; trial++) {
    const points = arena.mutate(best.points);
    const value = points ? await scoreOf(points) : Infinity;
    if (!points || !(value <= best.score)) continue;
    best = { points, score: value };
  }
  return best.points;
}
