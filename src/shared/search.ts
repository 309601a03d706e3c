import type { Real } from '../core/real';

export type SearchStatus =
  /** The gradient vanishes and no direction leads down. */
  | 'minimum'
  | 'saddle'
  /** A minimum within the domain, with points on its boundary. */
  | 'boundary'
  | 'not-converged'
  /** A greedy or adversarial search, or one with every point fixed, ran to its end. */
  | 'complete';

/** The Hessian of log V in the free coordinates, each measured in the distance to the point's nearest neighbour. */
export interface HessianSpectrum {
  /** Ascending, without the flat directions of a symmetry. */
  eigenvalues: number[];
  /** The directions in which a symmetry, such as rotation, leaves the variance unchanged. */
  symmetries: number;
  /** Eigenvalues smaller than this in magnitude cannot be told from zero. */
  resolution: number;
}

export interface LocalOptimum {
  variance: Real;
  /** How many descents ended here. */
  hits: number;
  /** Kept for the best few. */
  points?: Real[][];
}

/** What a search says about the points that it found. */
export interface SearchReport {
  kind: 'optimal' | 'greedy' | 'adversarial';
  status: SearchStatus;
  /** The verdict, in a sentence or two. */
  summary: string;
  /** The local searches that were run. */
  descents?: number;
  /** Those abandoned because two points merged. */
  merged?: number;
  /** The largest |∂V/∂x| over the free coordinates. */
  gradient?: Real;
  /** The share of the variance that one more Newton step would remove: the measure of convergence. */
  remainingDecrease?: Real;
  /** The largest error of the rule on the derivative of a kernel translate at a free point. */
  exactnessResidual?: Real;
  hessian?: HessianSpectrum;
  /** The distinct local optima found, the best first. */
  optima?: LocalOptimum[];
  /** Indices into the row's points. */
  fixed?: number[];
  onBoundary?: number[];
}

/** The best that a running search has so far. */
export interface SearchProgress {
  points: Real[][];
  weights?: Real[];
  variance: Real;
  /** From 0 to 1. */
  done: number;
}
