import { withDefaults } from '../core/fields';
import { LIMITS } from '../core/limits';
import { InputError } from '../core/messages';
import type { Experiment, Setup } from '../shared/experiment';
import { isObject, type JsonObject } from '../shared/json';
import { asObject, requireKnownFields, UnknownField } from './check-fields';
import { ROW_SETTINGS } from './settings';
import { sweepValues } from './sweep-values';

/** The top-level fields that make a row's setup, and so can be swept. */
export const SETUP_FIELDS = ['kernel', 'measure', 'design', 'integrand', ...ROW_SETTINGS.map(({ name }) => name)];
const MOST_AXES = 32;

export interface SweepAxis {
  path: string;
  values: unknown[];
  /** How many rows pass before this axis takes its next value. */
  stride: number;
}

export interface ExpandedSweep {
  rowCount: number;
  repeats: number;
  axes: SweepAxis[];
  /** Parts that the sweep leaves as they were for the previous call are the same objects. */
  setupAt(index: number): Setup;
}

/** Which of its values an axis has in a row. */
export function placeOn({ values, stride }: SweepAxis, index: number): number {
  return Math.floor(index / stride) % values.length;
}

function withValue(target: unknown, steps: string[], value: unknown, path: string): unknown {
  if (steps.length === 0) return value;
  const [step, ...rest] = steps;
  if (Array.isArray(target)) {
    if (/^\d+$/.test(step) && Number(step) < target.length)
      return target.with(Number(step), withValue(target[Number(step)], rest, value, path));
    throw new InputError(
      `sweep.${path}`,
      `is no field: "${step}" is not an index into a list of ${target.length}, counted from 0`,
    );
  }
  // A word such as the mean "zero" gives way to the object that the path spells out.
  if (typeof target === 'number' || typeof target === 'boolean' || step === '' || step === '__proto__') {
    throw new InputError(`sweep.${path}`, 'is no field');
  }
  const object = isObject(target) ? target : {};
  return { ...object, [step]: withValue(Object.hasOwn(object, step) ? object[step] : undefined, rest, value, path) };
}

function requireSweepable(path: string): void {
  try {
    requireKnownFields({ [path.split('.')[0]]: true }, SETUP_FIELDS, '');
  } catch (error) {
    throw new InputError(`sweep.${path}`, `is no field that can be swept (${(error as UnknownField).message})`);
  }
}

function sweepAxes(sweep: JsonObject, repeats: number): SweepAxis[] {
  const paths = Object.keys(sweep);
  if (paths.length > MOST_AXES)
    throw new InputError('sweep', `has ${paths.length} paths, and the limit is ${MOST_AXES}`);
  paths.forEach(requireSweepable);
  const sources = paths.map((path) => sweepValues(path, sweep[path]));
  const rowCount = sources.reduce((product, { count }) => product * count, repeats);
  if (rowCount > LIMITS.rows) {
    const sizes = paths
      .map((path, i) => `${sources[i].count} values of ${path}`)
      .concat(repeats > 1 ? `${repeats} repeats` : []);
    throw new InputError('sweep', `${sizes.join(' × ')} make ${rowCount} rows, and the limit is ${LIMITS.rows}`);
  }
  let stride = rowCount;
  return paths.map((path, i) => ({ path, values: sources[i].make(), stride: (stride /= sources[i].count) }));
}

export function expandSweep(experiment: Experiment): ExpandedSweep {
  const repeats = experiment.repeats ?? 1;
  const axes = sweepAxes(asObject(experiment.sweep ?? {}, 'sweep'), repeats);
  const base = withDefaults<JsonObject>(experiment, ROW_SETTINGS);

  // A whole kernel or design is put in before the fields inside it.
  const inOrder = axes.toSorted((x, y) => x.path.split('.').length - y.path.split('.').length);
  const parts = SETUP_FIELDS.map((name) => ({
    name,
    axes: inOrder.filter(({ path }) => path.split('.')[0] === name),
    key: '',
    value: base[name],
  }));

  function setupAt(index: number): Setup {
    const at = Object.fromEntries(axes.map((axis) => [axis.path, axis.values[placeOn(axis, index)]]));
    const setup: JsonObject = { at, repeat: index % repeats };
    for (const part of parts) {
      const key = part.axes.length ? part.axes.map((axis) => placeOn(axis, index)).join() : '';
      if (key !== part.key) {
        part.value = part.axes.reduce(
          (value, { path }) => withValue(value, path.split('.').slice(1), at[path], path),
          base[part.name],
        );
        part.key = key;
      }
      if (part.value !== undefined) setup[part.name] = part.value;
    }
    return setup as unknown as Setup;
  }

  return { rowCount: axes.length ? axes[0].stride * axes[0].values.length : repeats, repeats, axes, setupAt };
}

/** A setup as an experiment with no sweep, without the settings that are at their defaults. It draws as repeat 0. */
export function singleExperiment(setup: Setup): Experiment {
  const fields = setup as unknown as JsonObject;
  const isDefault = (name: string): boolean =>
    JSON.stringify(ROW_SETTINGS.find((field) => field.name === name)?.default) === JSON.stringify(fields[name]);
  const names = SETUP_FIELDS.filter((name, place) => place < 3 || !isDefault(name));
  return Object.fromEntries(names.map((name) => [name, fields[name]])) as unknown as Experiment;
}
