import { isBinary64, toDecimal, type Real } from '../core/real';
import { formatReal } from './format';

/**
 * A file does not say whether "0.1" is one tenth or the binary64 value nearest to it. We take a group of numbers (the
 * coordinates, the weights or the values) as binary64 when each of them is what a binary64 value prints as, at that
 * length, and otherwise as exact decimals. No written digit is lost either way.
 */

/** The longest that `toExponential` writes. */
const MOST_PRINTED = 100;
const SMALLEST_NORMAL = 2 ** -1022;

/** Zeros at the end count after a decimal point. */
function writtenDigits(decimal: string): number {
  const [mantissa] = decimal.split('e');
  return mantissa.includes('.') ? mantissa.replace(/^[-0.]+|\./g, '').length : toDecimal(decimal).digits.length;
}

function sameValue(left: string, right: string): boolean {
  const [x, y] = [toDecimal(left), toDecimal(right)];
  return x.digits === y.digits && x.exponent === y.exponent;
}

export function printsFromBinary64(decimal: string): boolean {
  const nearest = Number(decimal);
  if (!Number.isFinite(nearest)) return false;
  if (String(nearest) === decimal) return true;
  const length = writtenDigits(decimal);
  if (length === 0 || (length <= 15 && Math.abs(nearest) >= SMALLEST_NORMAL)) return true;
  if (length >= MOST_PRINTED) return isBinary64(decimal);
  if (length <= 17 && sameValue(decimal, String(nearest))) return true;
  if (sameValue(decimal, nearest.toExponential(length - 1))) return true;
  // C rounds a tie to even, JavaScript away from zero.
  const longer = nearest.toExponential(length);
  return isBinary64(longer) && sameValue(decimal, longer.replace('5e', 'e'));
}

/** A decimal followed by enough zeros to show that it is exact. */
function padded(decimal: string): string {
  const [mantissa, power] = decimal.split('e');
  let longer = mantissa.includes('.') ? mantissa : `${mantissa}.`;
  const whole = (): string => (power === undefined ? longer : `${longer}e${power}`);
  do longer += '0';
  while (printsFromBinary64(whole()));
  return whole();
}

/** Spells a group of numbers so that it reads back as the very same values. */
export function spellExactly(values: readonly Real[]): string[] {
  if (values.every((value) => typeof value === 'number')) return values.map((value) => formatReal(value));
  const spelt = values.map((value) => {
    const { sign, digits, exponent } = toDecimal(value);
    return formatReal(`${sign < 0 ? '-' : ''}0.${digits}e${exponent}`);
  });
  if (!spelt.every(printsFromBinary64)) return spelt;
  return spelt.map((decimal) => (isBinary64(decimal) ? decimal : padded(decimal)));
}
