import type { Spec } from '../../../core/fields';
import type { Real } from '../../../core/real';
import { countOf, formatSetting } from '../../../shared/format';
import type { JsonObject } from '../../../shared/json';
import { measureHints, type PointData } from '../../../shared/point-file';
import { objectOr, without } from '../../state/json';

export interface Imported {
  experiment: JsonObject;
  /** What else had to change, in sentences. */
  changes: string[];
}

/** The uniform measure on the unit cube, on [−1, 1]ᵈ or on the points' bounding box: the first that holds them. */
function boxAround(points: Real[][]): Spec {
  const ends = (pick: (x: number, y: number) => number): number[] =>
    points[0].map((first, axis) => points.reduce((end, point) => pick(end, Number(point[axis])), Number(first)));
  const [lower, upper] = [ends(Math.min), ends(Math.max)];
  const start = [0, -1].find((least) => lower.every((x) => x >= least) && upper.every((x) => x <= 1));
  if (start !== undefined) return { type: 'uniform', lower: lower.map(() => start), upper: upper.map(() => 1) };
  return { type: 'uniform', lower, upper: upper.map((x, axis) => (x > lower[axis] ? x : x + 1)) };
}

/** Puts in whole fields, and ends the sweeps over what they replace. */
function replace(experiment: JsonObject, fields: JsonObject, changes: string[]): Imported {
  const sweep = objectOr(experiment.sweep);
  const ended = Object.keys(sweep).filter((path) => path.split('.')[0] in fields);
  const kept = without(sweep, ...ended);
  const merged = { ...experiment, ...fields, sweep: Object.keys(kept).length > 0 ? kept : undefined };
  return {
    experiment: Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== undefined)),
    changes: ended.length > 0 ? [...changes, `The sweep over ${ended.join(' and ')} ends.`] : changes,
  };
}

export function withDesign(experiment: JsonObject, { points, weights, values }: Omit<PointData, 'notices'>): Imported {
  const fields: JsonObject = {
    design: { type: 'given', points, ...(weights && { weights }), ...(values && { values }) },
  };
  const changes: string[] = [];
  const dimension = points[0].length;
  if (measureHints(experiment.measure).dimension !== dimension) {
    const box = boxAround(points);
    fields.measure = box;
    changes.push(
      `The points have ${countOf(dimension, 'dimension')}, so the measure becomes uniform from ${formatSetting(box.lower)} to ${formatSetting(box.upper)}.`,
    );
  }
  if (values && experiment.integrand) {
    fields.integrand = undefined;
    changes.push('The values replace the integrand.');
  }
  return replace(experiment, fields, changes);
}

export function withSamples(experiment: JsonObject, { points }: PointData): Imported {
  return replace(experiment, { measure: { type: 'empirical', samples: points } }, []);
}
