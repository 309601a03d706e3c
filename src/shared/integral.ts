import type { Real } from '../core/real';

/** The posterior probability of the credible interval. */
export const CREDIBLE_LEVEL = 0.95;

/** The columns of a row that come from its integrand. Errors are absolute values, and need a known integral. */
export interface IntegralColumns {
  /** √(scale × variance). */
  standardDeviation?: Real;
  /** The kernel's variance factor, and where it came from. */
  scale?: Real;
  scaleSource?: 'fitted' | 'set';
  credibleLower?: Real;
  credibleUpper?: Real;
  /** With `fitLengthscale`; on the first axis, where the axes differ. */
  fittedLengthscale?: Real;
  /** The design's own weights (the user's or a classical rule's) applied to the values. */
  designEstimate?: Real;

  trueIntegral?: Real;
  integrationError?: Real;
  /** The error over the standard deviation. */
  standardScore?: Real;
  /** 1 when the credible interval holds the true integral, else 0: its mean over repeats is the coverage. */
  covered?: number;
  /** Of the mean of f at n seeded draws from the measure. */
  monteCarloError?: Real;
  /** Of the design's own weights, or else of the measure's Gauss rule with at most n points. */
  classicalError?: Real;

  /** ‖f‖ times the worst-case error, when the norm is known. */
  normBound?: Real;
  /** (1 + Σ|w|) times the uniform distance from f to the span of the translates, estimated on a grid. */
  uniformBound?: Real;

  /** With noise on the values: the mean over seeded draws, then bias² + σ²Σw², then bias² + σ²(Σ|w|)². */
  meanSquaredError?: Real;
  predictedSquaredError?: Real;
  squaredErrorBound?: Real;
}
