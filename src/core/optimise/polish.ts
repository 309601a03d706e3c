/** The end of a search: Newton's method to the digits asked for, and a verdict on the points as they are written. */
import type { Arithmetic, Reals } from '../arithmetic/types';
import type { RandomStream } from '../random';
import type { Real } from '../real';
import { range } from '../rule/solution';
import { addDiagonal, diagonalOf, logOf } from './condition';
import { Curvature } from './curvature';
import { descend } from './descent';
import { isKinked } from './differentiate';
import { toCoordinates } from './domain';
import { Glide } from './glide';
import type { Landscape } from './landscape';
import { Layout, type Watch } from './layout';
import { perturb, replacePoint } from './moves';
import { Newton } from './newton';
import { positionOf } from './position';
import { Ladder } from './precision';
import { spectrumOf } from './spectrum';
import { symmetryDirections } from './symmetries';
import type { Verdict } from './types';

export interface Polished {
  points: Real[][];
  logVariance: number;
  verdict: Verdict;
  merges: number;
}

const MOST_ESCAPES = 3;
/** Nominal seconds after which the polish stops where it is. */
const MOST_WORK = 40;
/** Curvature of log V, per squared spacing, that counts as none. */
const FLAT_CURVATURE = 1e-6;

export const steepnessFor = (digits: number): number => 10 ** -Math.min(Math.max(digits, 8), 100);

/** A magnitude to two digits, over the whole range. */
export function roughly(a: Arithmetic, x: Reals): Real {
  const [text] = a.toDecimals(x, 2);
  return Math.abs(a.log2Abs(x)[0]) < 1000 || a.log2Abs(x)[0] === -Infinity ? Number(text) : text;
}

function judge(
  a: Arithmetic,
  landscape: Landscape,
  layout: Layout,
  tolerance: number,
  merging: boolean,
): Omit<Polished, 'merges'> {
  const x = layout.load(a);
  const fit = landscape.fit(a, x);
  if (!fit || fit.spareBits < 4)
    return { points: layout.write(a), logVariance: Infinity, verdict: { status: 'not-converged' } };
  const { units, pressed, gradient, steepness } = positionOf(a, landscape, layout, x, fit);
  const { lower, upper } = landscape.domain.bounds(layout.n);
  for (const index of pressed)
    a.assign(a.slice(x, index, index + 1), gradient[index] > 0 ? lower[index] : upper[index]);
  layout.store(a, x);
  const free = Int32Array.from([...units.keys()].filter((index) => units[index] > 0 && !pressed.has(index)));
  const onBoundary = [...new Set([...pressed].map((index) => index % layout.n))];
  const logVariance = logOf(a, fit.variance);
  if (free.length === 0)
    return { points: layout.write(a, 16), logVariance, verdict: { status: 'boundary', onBoundary } };

  const size = free.length;
  const whole = new Curvature(a, landscape, fit, a.from(units)).hessian;
  const hessian = a.gather(
    whole,
    range(size * size, (at) => free[Math.floor(at / size)] * units.length + free[at % size]),
  );
  const places = a.toNumbers(x);
  const flat = symmetryDirections(landscape, places, layout.fixed).map((direction) =>
    Float64Array.from(free, (i) => direction[i] / units[i]),
  );
  const stationary = steepness <= tolerance && !merging;
  const spectrum = stationary
    ? spectrumOf(a.toNumbers(hessian), flat, 1000 * Math.max(steepness, 2 ** -fit.spareBits))
    : undefined;

  // Rounding the points must not show in the gradient; short of convergence, not in the variance.
  const stiffness = a.log2Abs(a.maxAbs(hessian))[0] * Math.log10(2) + Math.log10(size) / 2;
  const extent = Math.log10(free.reduce((most, i) => Math.max(most, Math.abs(places[i]) / units[i]), 1));
  const digits = Math.ceil((stiffness - Math.log10(tolerance)) / (stationary ? 1 : 2) + extent) || 0;
  const negligible = units.map((unit) => unit * 10 ** -Math.min(300, digits - extent + 1));
  layout.store(a, a.select(a.sub(a.abs(x), a.from(negligible)), x, 0));
  const points = layout.write(a, digits);
  addDiagonal(a, hessian, diagonalOf(size), FLAT_CURVATURE);
  const convex = a.cholesky(hessian, size) === size;
  const status =
    !convex && steepness < FLAT_CURVATURE && !merging
      ? 'saddle'
      : !stationary
        ? 'not-converged'
        : onBoundary.length > 0
          ? 'boundary'
          : 'minimum';

  const written = landscape.fit(a, a.from(toCoordinates(points))) ?? fit;
  const largest = (values: Reals): Real => roughly(a, a.maxAbs(a.gather(values, free)));
  const slopes = landscape.gradient(a, written);
  const verdict: Verdict = {
    status,
    gradient: largest(a.mul(slopes, written.scale)),
    relativeGradient: largest(a.mul(slopes, a.from(units))),
    exactnessResidual: largest(written.residuals),
    ...(spectrum && { hessian: spectrum }),
    ...(onBoundary.length > 0 && { onBoundary }),
  };
  return { points, logVariance, verdict };
}

/** Leaves a saddle, or merging points, by a new descent. `bits` is a precision known to be needed. */
export async function polish(
  landscape: Landscape,
  start: Real[][],
  fixed: number,
  stream: RandomStream,
  watch: Watch,
  bits?: number,
): Promise<Polished> {
  const tolerance = steepnessFor(landscape.problem.digits);
  const goal = { steepness: tolerance, iterations: 2000, deadline: landscape.work + MOST_WORK };
  if (isKinked(landscape)) {
    const glide = new Glide(landscape, start, fixed, watch);
    const end = await glide.minimise(1000 + 40 * start.length * start[0].length, 1e-5, goal.deadline);
    start = glide.points();
    if (end !== 'merging' && glide.restsAtKink()) {
      return {
        points: start,
        logVariance: glide.reading().logVariance,
        verdict: { status: 'minimum', atKink: true },
        merges: 0,
      };
    }
    if (end !== 'converged') goal.iterations = 20;
  }
  const ladder = new Ladder(start.length, bits);
  let [best, merges]: [Omit<Polished, 'merges'> | undefined, number] = [undefined, 0];
  for (let escapes = 0; ; escapes++) {
    const layout = new Layout(start, fixed);
    const newton = new Newton(landscape, layout, ladder, watch);
    const merging = (await newton.minimise(goal)) === 'merging';
    const a = await ladder.arithmetic();
    const found = a.scope(() => judge(a, landscape, layout, tolerance, merging));
    if (merging) merges++;
    else if (!best || found.logVariance < best.logVariance) best = found;
    if ((!merging && found.verdict.status !== 'saddle') || escapes === MOST_ESCAPES)
      return { ...(best ?? found), merges };
    const moved = merging
      ? replacePoint(landscape, found.points, newton.merging!, stream)
      : perturb(landscape, found.points, fixed, 0.05, stream);
    start = (await descend(landscape, moved, fixed, stream, watch, merging)).points;
  }
}
