/** Changes of sign of a family of functions: found on a grid in binary64, then polished at the working precision. */
import { double } from '../arithmetic';
import { withSlope } from '../arithmetic/dual';
import type { Elementwise, Reals } from '../arithmetic/types';
import { unwrapped } from '../numerics/constants';
import { iterate } from '../numerics/vectors';

/** Member owners[i] of the family, at y[i]. */
export type Family = (a: Elementwise, y: Reals, owners: Int32Array) => Reals;

export interface Roots {
  owners: number[];
  at: number[];
}

const BISECTIONS = 60;

function signsOf(f: Family, y: ArrayLike<number>, owners: ArrayLike<number>): Float64Array {
  const a = double();
  return a.scope(() => a.toNumbers(a.sign(f(a, a.from(y), Int32Array.from(owners)))));
}

/** `grid(owner)` is ascending. Two roots within one of its cells are missed. */
export function signChanges(f: Family, count: number, grid: (owner: number) => Float64Array): Roots {
  const [owners, below, above, sides]: number[][] = [[], [], [], []];
  for (let owner = 0; owner < count; owner++) {
    const y = grid(owner);
    const signs = signsOf(f, y, new Int32Array(y.length).fill(owner));
    for (let index = 1; index < y.length; index++) {
      const [left, right] = [signs[index - 1], signs[index]];
      if (!(Math.abs(left - right) > 0)) continue;
      const isIsolatedZero = right === 0 && signs[index + 1] !== 0;
      if (left === 0 && signs[index - 2] !== 0) continue;
      owners.push(owner);
      below.push(isIsolatedZero ? y[index] : y[index - 1]);
      above.push(y[index]);
      sides.push(left);
    }
  }
  for (let step = 0; step < BISECTIONS && owners.length > 0; step++) {
    const middles = below.map((low, index) => (low < 0 && above[index] > 0 ? 0 : low / 2 + above[index] / 2));
    signsOf(f, middles, owners).forEach((sign, index) => {
      if (sign === sides[index] || (sign === 0 && middles[index] === 0)) below[index] = middles[index];
      if (sign !== sides[index]) above[index] = middles[index];
    });
  }
  return { owners, at: above };
}

/** Newton's method. A root from which it strays, as at a jump, stays as it was. `f` runs in the bare number type. */
export function polishRoots(a: Elementwise, f: Family, { owners, at }: Roots): Reals {
  const base = unwrapped(a);
  const packed = base.scope(() => {
    const [start, members] = [base.from(at), Int32Array.from(owners)];
    const polished = iterate(base, Math.ceil(Math.log2(a.bits / 40)), start, (y) =>
      base.sub(y, base.div(...withSlope(base, y, (d, variable) => f(d, variable, members)))),
    );
    const stayed = base.toNumbers(polished).map((y, index) => Number(Math.abs(y - at[index]) <= 1e-6 * Math.abs(y)));
    return base.pack(base.select(base.from(stayed), polished, start));
  });
  return a.unpack(packed);
}

/** `count` cells from lower to upper. */
export function evenGrid(lower: number, upper: number, count: number): Float64Array {
  return new Float64Array(count + 1).map((_, index) => lower + ((upper - lower) * index) / count);
}
