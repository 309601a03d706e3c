import type { Landscape } from './landscape';
import { signOf } from '../real';

/** Why a descent is heading for no optimum, and the point to take away. */
export interface Flaw {
  kind: 'merged';
  point: number;
}

/** A pair's distance over that to the next point. */
const CLOSE = 0.01;
const COINCIDENT = 1e-6;

/**
 * Finds two points that are merging into a derivative, with weights of opposite sign, or into one point. Under a
 * jitter the latter is no flaw: a repeated evaluation averages the noise.
 */
export function findFlaw(
  { domain, jitter }: Landscape,
  points: number[][],
  weights: Float64Array,
  fixed: number,
): Flaw | undefined {
  for (let point = points.length - 1; point >= fixed; point--) {
    const partner = domain.nearest(points, points[point], point);
    if (partner.distance > CLOSE) continue;
    const closeness = partner.distance / domain.nearest(points, points[point], point, partner.index).distance;
    const opposed = weights[point] * weights[partner.index] < 0;
    if (!(closeness >= (opposed ? CLOSE : signOf(jitter) === 0 ? COINCIDENT : 0))) return { kind: 'merged', point };
  }
  return undefined;
}
