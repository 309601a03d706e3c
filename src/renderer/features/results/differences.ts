import { formatSetting } from '../../../shared/format';
import { isObject, PRESENTATION, sameJson, without, type JsonObject } from '../../state/json';

export interface Difference {
  path: string;
  /** One for each experiment; empty where it has no such setting. */
  values: string[];
}

type Setting = { value: unknown } | { axis: unknown };

function flattened(object: JsonObject, prefix = ''): [string, Setting][] {
  return Object.entries(object).flatMap(([name, value]): [string, Setting][] =>
    isObject(value) && prefix + name !== 'mean' ? flattened(value, `${prefix}${name}.`) : [[prefix + name, { value }]],
  );
}

/** By dotted path. An axis takes the place of the values that it overrides. */
function settingsOf({ sweep = {}, ...fixed }: JsonObject): Map<string, Setting> {
  const axes = Object.entries(sweep as JsonObject);
  const isSwept = (path: string): boolean => axes.some(([axis]) => `${path}.`.startsWith(`${axis}.`));
  const settings = flattened(without(fixed, ...PRESENTATION)).filter(([path]) => !isSwept(path));
  return new Map([...settings, ...axes.map(([path, axis]): [string, Setting] => [path, { axis }])]);
}

function describe(setting: Setting | undefined): string {
  if (!setting) return '';
  if ('value' in setting) {
    const { value } = setting;
    return typeof value === 'string' && Number.isFinite(Number(value)) ? `"${value}"` : formatSetting(value, Infinity);
  }
  const { axis } = setting;
  if (Array.isArray(axis)) return `swept: ${axis.map((value) => formatSetting(value, Infinity)).join(', ')}`;
  const { from, to, step, count, scale } = axis as JsonObject;
  const spacing =
    count === undefined ? (step === undefined ? '' : `, step ${step}`) : `, ${count} ${scale ?? 'linear'} values`;
  return `swept: ${from} to ${to}${spacing}`;
}

/** The settings on which these experiments do not all agree. Defaults must have been filled in. */
export function differencesOf(experiments: JsonObject[]): Difference[] {
  const all = experiments.map(settingsOf);
  const paths = [...new Set(all.flatMap((settings) => [...settings.keys()]))];
  const partOf = (path: string): number => paths.findIndex((other) => other.split('.')[0] === path.split('.')[0]);
  return paths
    .filter((path) => all.some((settings) => !sameJson(settings.get(path), all[0].get(path))))
    .sort((left, right) => partOf(left) - partOf(right))
    .map((path) => ({ path, values: all.map((settings) => describe(settings.get(path))) }));
}
