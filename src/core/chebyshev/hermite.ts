/** The generalised polynomial Σ αₗφₗ that takes given values and derivatives (section 3.2.2 of the paper). */
import type { Arithmetic, Reals } from '../arithmetic/types';
import { element, sumOver } from '../numerics/vectors';
import type { FunctionSystem } from './systems';

/** The derivative of this order at a point, which is a vector of length 1. */
export interface Condition {
  at: Reals;
  order: number;
}

/** A⁻¹b for each row b of `rights`; undefined at a zero pivot. */
export function solveSquare(a: Arithmetic, matrix: Reals, size: number, rights: Reals[]): Reals | undefined {
  const solutions = a.concat(rights);
  const pivoting = a.lu(matrix, size, 1);
  if (pivoting.zeroPivots > 0) return undefined;
  a.solveLu(matrix, size, pivoting, solutions);
  return solutions;
}

/** The coefficients α; undefined if the matrix is singular. */
export function hermiteCoefficients(
  a: Arithmetic,
  system: FunctionSystem,
  conditions: Condition[],
  data: Reals,
): Reals | undefined {
  const rows = conditions.map(({ at, order }) => a.keep(() => a.concat(system.derivatives(a, at, order))));
  return solveSquare(a, a.concat(rows), system.size, [data]);
}

export function combination(a: Arithmetic, system: FunctionSystem, coefficients: Reals, x: Reals): Reals {
  return a.keep(() => {
    const values = system.derivatives(a, x, 0);
    return sumOver(a, system.size, (l) => a.mul(values[l], element(a, coefficients, l)));
  });
}

/** Fᵢ: zero at the interval's lower end, 1 at node i, and with a double zero at every other node. */
export function positivityWitness(
  a: Arithmetic,
  system: FunctionSystem,
  lower: Reals,
  nodes: Reals,
  index: number,
): Reals | undefined {
  const conditions: Condition[] = [
    { at: element(a, nodes, index), order: 0 },
    { at: lower, order: 0 },
  ];
  for (let j = 0; j < nodes.length; j++) {
    if (j !== index) conditions.push(...[0, 1].map((order) => ({ at: element(a, nodes, j), order })));
  }
  return hermiteCoefficients(a, system, conditions, a.from(conditions.map((_, row) => Number(row === 0))));
}
