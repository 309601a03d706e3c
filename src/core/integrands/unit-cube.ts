/** Test functions are defined on the unit cube, and stretched to the measure's box where it has one. */
import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import type { Measure } from '../measures/types';
import { productOver } from '../numerics/vectors';
import type { Integrand } from './types';

export function toUnit(a: Elementwise, { box }: Measure, x: Reals, axis: number): Reals {
  if (!box) return x;
  const lower = a.constant(box.lower[axis]);
  return a.div(a.sub(x, lower), a.sub(a.constant(box.upper[axis]), lower));
}

export const isUniform = (measure: Measure): boolean => measure.spec.type === 'uniform';

/** f(u) = ∏ⱼ factor(uⱼ, j). */
export interface Separable {
  factor(a: Elementwise, u: Reals, axis: number): Reals;
  /** Of a factor over [0, 1]. */
  integral(a: Elementwise, axis: number): Reals;
  sobolevOrder?: number;
}

export function separableIntegrand(measure: Measure, { factor, integral, sobolevOrder }: Separable): Integrand {
  const overAxes = (a: Elementwise, term: (axis: number) => Reals): Reals => productOver(a, measure.dimension, term);
  return {
    value: (a: Elementwise, x: Columns) => overAxes(a, (axis) => factor(a, toUnit(a, measure, x[axis], axis), axis)),
    integral: isUniform(measure) ? (a) => overAxes(a, (axis) => integral(a, axis)) : undefined,
    sobolevOrder,
  };
}
