import type { Real } from '../core/real';

/** The columns of a row that come from its integrand. */
export interface IntegralColumns {
  standardDeviation?: Real;
}
