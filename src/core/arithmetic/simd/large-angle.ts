import { nearestParts, type Parts, sumOfParts } from './exact';

/** Bits after the point: enough to leave a full double-double when 2¹⁰²⁴ has cancelled. */
const FRACTION_BITS = 1400;

function arctangentOfReciprocal(m: bigint): bigint {
  let sum = 0n;
  for (let power = (1n << BigInt(FRACTION_BITS)) / m, k = 1n; power !== 0n; power /= -m * m, k += 2n) sum += power / k;
  return sum;
}

let halfPi: bigint | undefined;

/** x − kπ/2 for the nearest whole k, and k mod 4. */
export function reduceAngle(high: number, low: number): { remainder: Parts; quarterTurns: number } {
  halfPi ??= 8n * arctangentOfReciprocal(5n) - 2n * arctangentOfReciprocal(239n); // Machin's formula
  const { mantissa, exponent } = sumOfParts(high, low);
  const angle = mantissa << BigInt(exponent + FRACTION_BITS);
  const turns = (2n * angle + (high < 0 ? -halfPi : halfPi)) / (2n * halfPi);
  return {
    remainder: nearestParts({ mantissa: angle - turns * halfPi, exponent: -FRACTION_BITS }),
    quarterTurns: Number(turns & 3n),
  };
}
