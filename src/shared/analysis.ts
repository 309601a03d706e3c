import type { Notice } from '../core/messages';
import type { Real } from '../core/real';
import type { TheoryCheck } from '../core/theory/types';
import type { Experiment } from './experiment';

export type { TheoryCheck };

/** The columns of a row that come from its geometry and its extras. */
export interface AnalysisColumns {
  /** q, half the least distance between two points. */
  separation?: Real;
  /** h, the radius of the largest hole; the lower end of a bracket when `fillDistanceUpper` is there. */
  fillDistance?: Real;
  fillDistanceUpper?: Real;
  /** h/q. */
  meshRatio?: Real;
  lebesgue?: Real;
  /** λmax/λmin of K + jitter·I. */
  condition?: Real;
  /** Of the Bayesian weights, of the design's own and of weights 1/n. */
  worstCaseError?: Real;
  designWorstCaseError?: Real;
  equalWorstCaseError?: Real;
  /** r, when the kernel's native space is the Sobolev space Hʳ. */
  sobolevOrder?: number;
}

/** A rule to look at: the first row of an experiment, or a stored row. */
export type RuleSource = { experiment: Experiment } | { runId: number; index: number };

/** The parts of a rule's inspection that are wanted, cheapest first. */
export interface InspectionRequest {
  scene?: boolean;
  theory?: boolean;
  curves?: boolean;
  diagnostics?: boolean;
}

/** What surrounds the points in a picture. */
export interface Scene {
  /** A box that shows the points and most of the measure. */
  view: { lower: number[]; upper: number[] };
  /** Ω, when it is a box. */
  domain?: { lower: number[]; upper: number[] };
  /** The largest empty ball with its centre in Ω, in one and two dimensions. */
  hole?: { centre: number[]; radius: number };
  /** Some atoms of an empirical measure, by axis. */
  samples?: number[][];
  /** The measure's density on a line. */
  density?: { x: number[]; y: number[] };
}

/** Values along a curve; null where binary64 cannot hold one, or it has no trusted digit. */
export type Samples = (number | null)[];

/** Functions on a line, sampled for drawing. */
export interface Curves {
  x: number[];
  kernelMean: Samples;
  /** Σ wᵢ k(x, xᵢ), which the weights make the best approximation to the kernel mean. */
  weightedTranslates: Samples;
  /** The Lagrange functions of these points: all of them, or an even selection from a large rule. */
  cardinal: { index: number; values: Samples }[];
  /** log₁₀ Σ|uᵢ(x)|. */
  logLebesgue: Samples;
  /** At scale 1. */
  posteriorDeviation: Samples;
  /** With an integrand. */
  posteriorMean?: Samples;
  integrand?: Samples;
  values?: Samples;
}

export interface Diagnostics extends AnalysisColumns {
  /** Σw², and its bound (Σ|w|)². */
  noiseGain: Real;
  noiseGainBound: Real;
  /** I(k(·, xᵢ)) − Q(k(·, xᵢ)) for each point; 0 where it cannot be told from 0. */
  translateResiduals?: Real[];
  /** The same for ∂k(·, z)/∂z at z = xᵢ, by point and axis. */
  derivativeResiduals?: Real[][];
  /** The design's own weights. */
  designWeights?: Real[];
}

/** What is known about one rule beyond its row. */
export interface Inspection {
  scene?: Scene;
  theory?: TheoryCheck[];
  curves?: Curves;
  diagnostics?: Diagnostics;
  /** Why a part is missing or approximate. */
  inspectionNotices?: Notice[];
}
