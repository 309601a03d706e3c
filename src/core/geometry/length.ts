import type { Real } from '../real';

/** value · 2^exponent: binary64's digits with any range. */
export interface Length {
  value: number;
  exponent: number;
}

export function log2Length({ value, exponent }: Length): number {
  return Math.log2(value) + exponent;
}

export function shortest(lengths: readonly Length[]): Length {
  return lengths.reduce((best, next) => (log2Length(next) < log2Length(best) ? next : best));
}

export function ratio(numerator: Length, denominator: Length): Length {
  return { value: numerator.value / denominator.value, exponent: numerator.exponent - denominator.exponent };
}

/** √Σ length². */
export function hypotenuse(lengths: readonly Length[]): Length {
  const exponent = Math.max(...lengths.map((length) => length.exponent));
  return { value: Math.hypot(...lengths.map((length) => length.value * 2 ** (length.exponent - exponent))), exponent };
}

export function toNumber({ value, exponent }: Length): number {
  const half = Math.trunc(exponent / 2);
  return value === 0 ? 0 : value * 2 ** half * 2 ** (exponent - half);
}

/** A number where binary64 has the range, else a decimal of 15 digits. */
export function toReal(length: Length): Real {
  const log2 = log2Length(length);
  if (length.value === 0 || Math.abs(log2) < 1000) return toNumber(length);
  const shift = 60 - Math.round(Math.log2(length.value));
  const integer = BigInt(toNumber({ value: length.value, exponent: shift }));
  const power = length.exponent - shift;
  const digits = String(power < 0 ? integer * 5n ** BigInt(-power) : integer << BigInt(power));
  const [mantissa, carry] = Number(`0.${digits.slice(0, 20)}`)
    .toExponential(14)
    .split('e');
  return `${Number(mantissa)}e${Number(carry) + digits.length + Math.min(power, 0)}`;
}
