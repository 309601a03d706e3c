import { toDecimal, type Real } from '../../core/real';
import { formatReal } from '../../shared/format';

/** integer × 10^power. */
interface Scaled {
  integer: bigint;
  power: number;
}

function scaled(value: Real): Scaled {
  const { sign, digits, exponent } = toDecimal(value);
  return { integer: BigInt(sign) * BigInt(digits), power: exponent - digits.length };
}

export function exactSum(values: readonly Real[]): string {
  const terms = values.map(scaled);
  const power = terms.reduce((least, term) => Math.min(least, term.power), 0);
  const sum = terms.reduce((total, term) => total + term.integer * 10n ** BigInt(term.power - power), 0n);
  return formatReal(`${sum}e${power}`);
}

/** Rounded to so many significant digits. */
export function quotient(dividend: Real, divisor: Real, digits: number): string {
  const [top, bottom] = [scaled(dividend), scaled(divisor)];
  const shift = digits + String(bottom.integer).length + 2;
  const integer = (top.integer * 10n ** BigInt(shift)) / bottom.integer;
  return formatReal(`${integer}e${top.power - bottom.power - shift}`, digits);
}
