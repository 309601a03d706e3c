import { log10Abs, signOf, type Real } from '../../core/real';
import type { Axis, Range } from '../../shared/figures/figure';
import type { Scale } from '../../shared/figures/spec';
import type { Quantity } from './quantities';

/** Beyond this a linear axis cannot be worked with in binary64. */
const LINEAR_LIMIT = 1e300;

/** ±∞ for a value that the axis has no place for. On a logarithmic axis a negative value is placed by its size. */
export function coordinateOf(value: Real, log: boolean | undefined): number {
  if (log) return log10Abs(value);
  const number = Number(value);
  return Math.abs(number) > LINEAR_LIMIT ? number * Infinity : number;
}

export function rangeOn(range: [Real, Real] | undefined, log: boolean): Range | undefined {
  const ends = range?.map((end) => coordinateOf(end, log));
  return ends?.every(Number.isFinite) && ends[0] < ends[1] ? (ends as Range) : undefined;
}

/** Logarithmic for a quantity that spans decades here, and for a setting that was swept in equal ratios. */
function suitsLog({ column, isGiven, name }: Quantity, values: Iterable<Real | undefined>): boolean {
  let [least, greatest, sum, count, hasNegative] = [Infinity, -Infinity, 0, 0, false];
  for (const value of values) {
    if (value === undefined) continue;
    hasNegative ||= signOf(value) < 0;
    const log = log10Abs(value);
    if (log === -Infinity) continue;
    [least, greatest, sum, count] = [Math.min(least, log), Math.max(greatest, log), sum + log, count + 1];
  }
  const decades = greatest - least;
  if (count === 0) return false;
  if (greatest > 300 || greatest < -300) return true;
  if (column.log) return decades > 1.3 || greatest < -4;
  const isGeometric = decades > 1.1 && sum / count < least + 0.6 * decades;
  return isGiven || name === 'n' ? !hasNegative && isGeometric && name !== 'repeat' : decades > 6 && greatest > 3;
}

export function scaleOf(quantity: Quantity, chosen: Scale | undefined, values: () => Iterable<Real | undefined>): Axis {
  const log = chosen ? chosen === 'log' : suitsLog(quantity, values());
  const integer = quantity.column.kind === 'count' || /\.n$/.test(quantity.name);
  return { log, integer };
}
