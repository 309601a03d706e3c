import { ticks, tickStep } from 'd3-array';
import type { Real } from '../../core/real';
import { realParts } from '../format';
import type { Axis, Range } from './figure';
import { plainText, type Label } from './label';

/** `text`, followed by `power` as a superscript. */
export interface Numeral {
  text: string;
  power?: number;
}

export interface Tick extends Numeral {
  at: number;
  /** On an axis of categories. */
  label?: Label;
}

export interface Ticks {
  major: Tick[];
  minor: number[];
}

/** The value that a coordinate stands for. */
export function valueAt(axis: Axis, coordinate: number): Real {
  if (!axis.log) return coordinate;
  const power = Math.floor(coordinate);
  // A logarithm keeps about twelve digits of a value as small as 1e-1000.
  return `${(10 ** (coordinate - power)).toPrecision(12)}e${power}`;
}

export function numeralOf(value: Real, digits: number): Numeral {
  const { negative, mantissa, power } = realParts(value, digits);
  const sign = negative ? '−' : '';
  if (power === undefined) return { text: sign + mantissa };
  return { text: mantissa === '1' ? `${sign}10` : `${sign}${mantissa}×10`, power };
}

export function numeralLabel({ text, power }: Numeral): Label {
  return power === undefined ? text : [{ tex: `${text.replace('−', '-').replace('×', '{\\times}')}^{${power}}` }];
}

/** In em, with digits half an em wide. */
export function roughWidth({ text, power }: Numeral): number {
  return 0.56 * text.length + (power === undefined ? 0 : 0.45 * String(power).length);
}

function linearTicks([low, high]: Range, count: number, integer = false): Tick[] {
  const places = ticks(low, high, count).filter((at) => !integer || Number.isInteger(at));
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(tickStep(low, high, count)) + 1e-9));
  const isPlain = largest < 1e6 && largest >= 1e-3;
  return places.map((at) =>
    isPlain ? { at, text: at.toFixed(integer ? 0 : decimals).replace('-', '−') } : { at, ...numeralOf(at, 15) },
  );
}

function wholeNumbers(low: number, high: number): number[] {
  return Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, index) => Math.ceil(low) + index);
}

function logarithmicTicks([low, high]: Range, count: number, integer = false): Ticks {
  const span = high - low;
  const inRange = (at: number): boolean => at >= low && at <= high;
  const multiples = (factors: number[]): number[] =>
    wholeNumbers(low - 1, high).flatMap((power) => factors.map((by) => power + Math.log10(by)).filter(inRange));
  const tickAt = (at: number): Tick => ({ at, ...numeralOf(valueAt({ log: true }, at), 11) });
  if (span < 1) {
    const power = Math.floor(low);
    const values = ticks(10 ** (low - power), 10 ** (high - power), Math.max(2, count * 0.55));
    const wanted = values.filter((value) => !integer || Number.isInteger(Number(`${value}e${power}`)));
    return { major: wanted.map((value) => tickAt(power + Math.log10(value))), minor: [] };
  }
  const step = span <= count * 1.4 ? 1 : Math.max(2, tickStep(low, high, count));
  const minor = span < 8 && step === 1 ? multiples([2, 3, 4, 5, 6, 7, 8, 9]) : [];
  if (span * 3 <= count * 1.2 || span < 2) {
    return { major: multiples(span * 3 <= count * 1.6 ? [1, 2, 5] : [1, 3]).map(tickAt), minor };
  }
  const powers = wholeNumbers(low / step, high / step).map((index) => index * step + 0);
  const isPlain = low > -3 && high < 4;
  return { major: powers.map((at) => (isPlain ? tickAt(at) : { at, text: '10', power: at })), minor };
}

function categoryTicks(categories: Label[], [low, high]: Range, count: number): Tick[] {
  const shown = wholeNumbers(Math.max(0, low), Math.min(categories.length - 1, high));
  const stride = Math.max(1, tickStep(0, shown.length || 1, Math.max(1, count * 1.2)));
  // Where the names are whole numbers, the round ones are shown.
  const first = shown.slice(0, stride).find((at) => Number(categories[at]) % stride === 0) ?? 0;
  return shown
    .filter((at) => (at - first) % stride === 0)
    .map((at) => ({ at, text: plainText(categories[at]), label: categories[at] }));
}

function ticksFor(axis: Axis, range: Range, count: number): Ticks {
  if (axis.categories) return { major: categoryTicks(axis.categories, range, count), minor: [] };
  if (axis.log) return logarithmicTicks(range, count, axis.integer);
  return { major: linearTicks(range, count, axis.integer), minor: [] };
}

/** The widest that a category's name may be, in em, before it is wrapped. */
export const CATEGORY_WIDTH = 9;

/** Ticks whose labels do not touch, for an axis `length` em long. */
export function ticksOf(axis: Axis, range: Range, length: number, direction: 'x' | 'y'): Ticks {
  const emPerUnit = length / (range[1] - range[0]);
  // Names are wrapped to the room that they get, so they need less of it than numerals do.
  const room = (tick: Tick): number =>
    direction === 'y' ? 1.2 : Math.min(roughWidth(tick), tick.label ? CATEGORY_WIDTH / 2 : Infinity) + 0.5;
  for (let count = Math.max(3, Math.min(9, length / (direction === 'x' ? 3.4 : 2.4))); ; count *= 0.8) {
    const found = ticksFor(axis, range, axis.categories ? count * 2 : count);
    const isClear = found.major.every(
      (tick, index, all) =>
        index === 0 || (tick.at - all[index - 1].at) * emPerUnit >= (room(tick) + room(all[index - 1])) / 2,
    );
    if (isClear || count < 1) return found;
  }
}
