import type { Elementwise, Reals } from '../arithmetic/types';
import type { Field, Spec } from '../fields';
import { InputError } from '../messages';
import { compareReals, type Real } from '../real';
import type { DesignContext } from './types';

export interface Interval {
  lower: Real;
  upper: Real;
}

const END_HELP = "The measure's by default; a measure with no interval needs it.";

/** A design's own interval. Inside a tensor design the ends may differ by axis. */
export const INTERVAL_FIELDS: Field[] = [
  { name: 'lower', label: 'Lower end', symbol: 'a', help: END_HELP, kind: 'real', perAxis: true, optional: true },
  { name: 'upper', label: 'Upper end', symbol: 'b', help: END_HELP, kind: 'real', perAxis: true, optional: true },
];

/** The ends that a form starts from: none where the measure has its own. */
export function exampleEnds({ box, centre, spread }: DesignContext['measure']): Partial<Interval> {
  if (box) return {};
  const rounded = (value: number): number => Number(value.toPrecision(12));
  const reach = 3 * (spread[0] || 1);
  return { lower: rounded(centre[0] - reach), upper: rounded(centre[0] + reach) };
}

/** The design's own ends, or else the measure's. */
export function intervalOf(spec: Spec, { measure }: DesignContext, path = 'design'): Interval {
  const [lower, upper] = (['lower', 'upper'] as const).map((end) => {
    const ends = [spec[end] ?? measure.box?.[end] ?? []].flat() as Real[];
    if (ends.length === 1) return ends[0];
    const reason = ends.length
      ? `has ${ends.length} numbers, but the design is one-dimensional`
      : `is needed, since the ${measure.spec.type} measure has no interval of its own`;
    throw new InputError(`${path}.${end}`, reason);
  });
  if (compareReals(lower, upper) < 0) return { lower, upper };
  const name = (end: string): string => `${spec[end] === undefined ? 'measure' : path}.${end}`;
  throw spec.upper === undefined
    ? new InputError(name('lower'), `must be below ${name('upper')} (${upper}), but is ${lower}`)
    : new InputError(name('upper'), `must be above ${name('lower')} (${lower}), but is ${upper}`);
}

/** Maps [0, 1] to the interval, measuring from the nearer end so that both ends are met exactly. */
export function toInterval(a: Elementwise, { lower, upper }: Interval, unit: Reals): Reals {
  return a.keep(() => {
    const [from, to] = [a.constant(lower), a.constant(upper)];
    const width = a.sub(to, from);
    return a.select(a.sub(unit, 0.5), a.sub(to, a.mul(width, a.sub(1, unit))), a.add(from, a.mul(width, unit)));
  });
}

/** The same in binary64. */
export function toIntervalRoughly({ lower, upper }: Interval, unit: Float64Array): Float64Array {
  const [from, to] = [Number(lower), Number(upper)];
  return unit.map((t) => (t > 0.5 ? to - (to - from) * (1 - t) : from + (to - from) * t));
}
