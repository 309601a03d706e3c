import { InputError } from '../messages';
import type { Real } from '../real';
import type { IntegrandEntry } from './types';

type Points = readonly (readonly Real[])[];

/** Another program may have printed the coordinates with as few as four digits. */
const SAME_POINT = 1e-3;

/** The first of the saved points that is not the design's point in that place, or −1. */
export function firstStrayPoint(saved: Points, design: Points): number {
  const sizes = design[0].map((_, axis) =>
    design.reduce((most, point) => Math.max(most, Math.abs(Number(point[axis]))), 0),
  );
  return design.findIndex(
    (point, row) =>
      !point.every((x, axis) => Math.abs(Number(x) - Number(saved[row][axis])) <= SAME_POINT * sizes[axis]),
  );
}

export const values: IntegrandEntry = {
  type: 'values',
  label: 'Values at the points',
  help: "A simulator's output at the design's points, in their order.",
  fields: [
    { name: 'values', label: 'Values', help: 'One for each point of the design.', kind: 'reals' },
    {
      name: 'points',
      label: 'Their points',
      help: "Where they were computed. They are checked against the design's points.",
      kind: 'matrix',
      optional: true,
    },
  ],
  example: () => ({ type: 'values', values: [1] }),

  create(spec, { measure }) {
    const sampled = spec as unknown as { values: Real[]; points?: Real[][] };
    const { points } = sampled;
    if (points && (points.length !== sampled.values.length || points[0]?.length !== measure.dimension)) {
      throw new InputError('integrand.points', `must be one point of dimension ${measure.dimension} for each value`);
    }
    return { sampled };
  },
};
