// Ax from the lower triangle: row i gives an inner product to element i, and a multiple of itself to those before.
import { WIDE } from './constants';
import { addScaled, binary, copy } from './elementwise';
import { add, firsts, mul, seconds, splat, stepError, sub, sumError } from './lanes';
import { Binary } from './operations';
import { loadHigh, loadLow, low, plus, SIZE, splatHigh, splatLow, storeFirst, times, withLow } from './pair';
import { dot } from './reductions';

/** Bytes of a row, and rows, between renormalisations of a double-double sum. */
const RUN_BYTES: usize = 1024;
const RUN_ROWS: usize = 32;

/** Turns each two double-doubles into two high parts and two low parts, and back. */
function regroup(x: usize, n: usize): void {
  for (const end = x + n * SIZE; x < end; x += 32) {
    const left = v128.load(x);
    const right = v128.load(x, 16);
    v128.store(x, firsts(left, right));
    v128.store(x, seconds(left, right), 16);
  }
}

function renormalise(sums: usize, n: usize): void {
  for (const end = sums + n * SIZE; sums < end; sums += 32) {
    const high = add(v128.load(sums), v128.load(sums, 16));
    v128.store(sums, sumError(v128.load(sums), v128.load(sums, 16), high), 16);
    v128.store(sums, high);
  }
}

/** Subtracts factor·row from the regrouped sums, and returns −row·x in two lanes, in one pass over the row. */
function subtractBothWays(sums: usize, row: usize, x: usize, factorAt: usize, bytes: usize): v128 {
  const factor = splatHigh(factorAt);
  const factorLow = splatLow(factorAt);
  let total = splat(0);
  let totalLow = total;
  for (let at: usize = 0; at < bytes;) {
    for (const end = min(at + RUN_BYTES, bytes); at < end; at += 32) {
      const entry = loadHigh(row + at);
      const entryLow = loadLow(row + at);
      const along = mul(entry, v128.load(x + at));
      const nextTotal = sub(total, along);
      totalLow = add(
        totalLow,
        stepError(total, entry, entryLow, v128.load(x + at), v128.load(x + at, 16), along, nextTotal),
      );
      total = nextTotal;
      const sum = v128.load(sums + at);
      const across = mul(entry, factor);
      const next = sub(sum, across);
      v128.store(
        sums + at,
        add(v128.load(sums + at, 16), stepError(sum, entry, entryLow, factor, factorLow, across, next)),
        16,
      );
      v128.store(sums + at, next);
    }
    const whole = add(total, totalLow);
    totalLow = sumError(total, totalLow, whole);
    total = whole;
  }
  return withLow(total, totalLow);
}

/** sum ← sum + xy, for single elements. */
function addProduct(sum: usize, x: usize, y: usize): void {
  const product = times(splatHigh(x), splatLow(x), splatHigh(y), splatLow(y));
  storeFirst(sum, plus(product, low, splatHigh(sum), splatLow(sum)));
}

function multiplyWide(out: usize, matrix: usize, n: usize, x: usize, work: usize): void {
  const even = n & ~1;
  const sums = work + even * SIZE;
  copy(work, x, SIZE, even);
  regroup(work, even);
  memory.fill(sums, 0, even * SIZE);
  for (let i: usize = 0; i < n; i++) {
    const row = matrix + i * n * SIZE;
    const at = i * SIZE;
    const lanes = f64x2.neg(subtractBothWays(sums, row, work, x + at, (i & ~1) * SIZE));
    const lanesLow = f64x2.neg(low);
    storeFirst(out + at, plus(lanes, lanesLow, seconds(lanes, lanes), seconds(lanesLow, lanesLow)));
    addProduct(out + at, row + at, x + at);
    if (i & 1) {
      addProduct(out + at, row + at - SIZE, x + at - SIZE);
      addProduct(out + at - SIZE, row + at - SIZE, x + at);
    }
    if (i % RUN_ROWS === 0) renormalise(sums, i);
  }
  renormalise(sums, even);
  regroup(sums, even);
  binary(Binary.Sub, out, out, SIZE, sums, SIZE, even);
}

export function multiplySymmetric(out: usize, matrix: usize, n: usize, x: usize, work: usize): void {
  if (WIDE) return multiplyWide(out, matrix, n, x, work);
  for (let i: usize = 0; i < n; i++) {
    const row = matrix + i * n * SIZE;
    dot(out + i * SIZE, row, x, i + 1);
    addScaled(out, x + i * SIZE, row, i);
  }
}
