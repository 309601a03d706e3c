import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import type { DesignContext } from '../designs/types';
import type { EntryDescription, Spec } from '../fields';
import type { Real } from '../real';

export interface Integrand {
  /** f at each point. Absent when f is known only by its values at the design's points. */
  value?(a: Elementwise, x: Columns): Reals;
  /** Those values, and the coordinates that they were saved with. */
  sampled?: { values: readonly Real[]; points?: readonly (readonly Real[])[] };
  /** ∫ f dν as a vector of length 1, when it is known. */
  integral?(a: Elementwise): Reals;
  /** The norm in the kernel's native space, when it is known. */
  norm?(a: Elementwise): Reals;
}

export interface IntegrandEntry extends EntryDescription {
  /** A valid value of the experiment's `integrand`. */
  example(dimension: number): Record<string, unknown>;
  /** Quick. The spec has its defaults. Throws an InputError. */
  create(spec: Spec, context: DesignContext): Integrand;
}
