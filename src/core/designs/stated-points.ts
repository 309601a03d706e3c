import type { Real } from '../real';
import type { PointSet } from './types';

type Extras = Pick<PointSet, 'structure' | 'notices' | 'values' | 'weights'>;

/** A point set from exact coordinates, by axis. */
export function statedPoints(axes: readonly ArrayLike<Real>[], extras: Extras = {}): PointSet {
  return {
    count: axes[0].length,
    dimension: axes.length,
    approximate: axes.map((axis) => (axis instanceof Float64Array ? axis : Float64Array.from(axis, Number))),
    stated: axes,
    columns: (a) => axes.map((axis) => a.from(axis)),
    ...extras,
  };
}

/** Turns a list of points into lists by axis, and back. */
export function transpose<Item>(lists: readonly ArrayLike<Item>[]): Item[][] {
  return Array.from({ length: lists[0]?.length ?? 0 }, (_, index) => lists.map((list) => list[index]));
}
