import type { Real } from '../core/real';

/** What a search says about the points that it found. */
export interface SearchReport {
  status: string;
}

/** The best that a running search has so far. */
export interface SearchProgress {
  points: Real[][];
  weights?: Real[];
  variance: Real;
  /** From 0 to 1. */
  done: number;
}
