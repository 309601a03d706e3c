// Exact conversions between binary64 parts, decimals and long binary numbers, by way of BigInt.
import { toDecimal } from '../../real';
import { INFINITE_EXPONENT, NAN_EXPONENT, type PackedLimbs, ZERO_EXPONENT } from '../backend';

/** mantissa × 2^exponent. */
export interface Dyadic {
  mantissa: bigint;
  exponent: number;
}

export type Parts = [high: number, low: number];

const bytes = new DataView(new ArrayBuffer(8));
const magnitude = (x: bigint): bigint => (x < 0n ? -x : x);

function bitLength(x: bigint): number {
  const hex = x.toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

function dyadicOf(value: number): Dyadic {
  bytes.setFloat64(0, value);
  const biased = (bytes.getUint16(0) >> 4) & 0x7ff;
  const mantissa = BigInt.asUintN(52, bytes.getBigUint64(0)) | (biased ? 1n << 52n : 0n);
  return { mantissa: value < 0 ? -mantissa : mantissa, exponent: Math.max(biased, 1) - 1075 };
}

function plus(x: Dyadic, value: number): Dyadic {
  if (value === 0) return x;
  const y = dyadicOf(value);
  const exponent = Math.min(x.exponent, y.exponent);
  const mantissa = (x.mantissa << BigInt(x.exponent - exponent)) + (y.mantissa << BigInt(y.exponent - exponent));
  return { mantissa, exponent };
}

export const sumOfParts = (high: number, low: number): Dyadic => plus(dyadicOf(high), low);

/** Rounds to nearest, ties to even, also among the subnormal numbers. */
function nearestNumber({ mantissa, exponent }: Dyadic): number {
  if (mantissa === 0n) return 0;
  const size = magnitude(mantissa);
  const length = bitLength(size);
  if (length + exponent < -1074) return 0;
  const dropped = Math.max(length - 53, -1074 - exponent, 0);
  let kept = size >> BigInt(dropped);
  if (dropped > 0) {
    const excess = BigInt.asUintN(dropped, size) - (1n << BigInt(dropped - 1));
    if (excess > 0n || (excess === 0n && kept & 1n)) kept++;
  }
  return Number(mantissa < 0n ? -kept : kept) * 2 ** (exponent + dropped);
}

export function nearestParts(x: Dyadic): Parts {
  const high = nearestNumber(x);
  return [high, high === 0 || !Number.isFinite(high) ? 0 : nearestNumber(plus(x, -high))];
}

export function partsOfDecimal(text: string): Parts {
  const { sign, digits, exponent } = toDecimal(text);
  const high = Number(text);
  if (high === 0 || !Number.isFinite(high)) return [high, 0];
  const power = exponent - digits.length;
  const whole = BigInt(sign) * BigInt(digits);
  if (power >= 0) return nearestParts({ mantissa: whole * 5n ** BigInt(power), exponent: power });
  // 10^power = 2^power/5^−power. The quotient has well over 106 bits, and its last one says if it is inexact.
  const divisor = 5n ** BigInt(-power);
  const shift = 3 * -power + 192;
  const scaled = whole << BigInt(shift);
  const quotient = scaled / divisor;
  const inexact = quotient * divisor === scaled ? 0n : BigInt(sign);
  return nearestParts({ mantissa: 2n * quotient + inexact, exponent: power - shift - 1 });
}

export function partsOfLimbs({ limbs, words }: PackedLimbs, index: number): Parts {
  const start = index * (limbs + 2);
  const [sign, exponent] = [words[start], words[start + 1]];
  if (exponent === ZERO_EXPONENT) return [0, 0];
  if (exponent === NAN_EXPONENT) return [NaN, 0];
  if (exponent === INFINITE_EXPONENT) return [sign * Infinity, 0];
  let mantissa = 0n;
  for (let limb = limbs - 1; limb >= 0; limb--) mantissa = (mantissa << 32n) | BigInt(words[start + 2 + limb] >>> 0);
  return nearestParts({ mantissa: sign < 0 ? -mantissa : mantissa, exponent: exponent - 32 * limbs });
}

const powersOfTen: bigint[] = [];
const powerOfTen = (power: number): bigint => (powersOfTen[power] ??= 10n ** BigInt(power));

/** high + low as `toExponential` would write it, with ties away from zero. */
export function decimalOfParts(high: number, low: number, digits: number): string {
  if (!Number.isFinite(high) || (low === 0 && digits <= 100)) return high.toExponential(Math.min(digits - 1, 100));
  if (high === 0) return `0.${'0'.repeat(digits - 1)}e+0`;
  const { mantissa, exponent } = sumOfParts(high, low);
  // Scaled so that the whole part has at least one digit more than is wanted.
  const scale = digits + 1 - Math.floor(Math.log10(Math.abs(high)));
  const doubled = (magnitude(mantissa) * powerOfTen(Math.max(scale, 0))) << BigInt(exponent);
  const whole = scale < 0 ? doubled / powerOfTen(-scale) : doubled;
  const spare = whole.toString().length - digits;
  const text = (whole + 5n * powerOfTen(spare - 1)).toString();
  const power = text.length - 1 - scale;
  const fraction = digits > 1 ? `.${text.slice(1, digits)}` : '';
  return `${high < 0 ? '-' : ''}${text[0]}${fraction}e${power < 0 ? '' : '+'}${power}`;
}
