import { WIDE } from './constants';
import {
  add,
  differenceError,
  finiteLanes,
  first,
  mul,
  plusProduct,
  seconds,
  splat,
  stepError,
  sub,
  sumError,
  wideProductExcess,
} from './lanes';
import { loadHigh, loadLow, low, magnitude, plus, SIZE, storeFirst, withLow } from './pair';

/** Elements summed in a run. Longer vectors are halved, so that the error grows with the logarithm of the length. */
const RUN: usize = WIDE ? 64 : 256;

// Below, y = 0 stands for a vector of ones.

// @inline
function plainTerm(sum: v128, x: usize, y: usize, offset: usize, products: bool): v128 {
  return products ? plusProduct(sum, v128.load(x + offset), v128.load(y + offset)) : add(sum, v128.load(x + offset));
}

// @inline
function plainRun(x: usize, y: usize, n: usize, products: bool): v128 {
  let sum0 = splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let at: usize = 0;
  for (const end = (n & ~7) * SIZE; at < end; at += 64) {
    sum0 = plainTerm(sum0, x, y, at, products);
    sum1 = plainTerm(sum1, x, y, at + 16, products);
    sum2 = plainTerm(sum2, x, y, at + 32, products);
    sum3 = plainTerm(sum3, x, y, at + 48, products);
  }
  for (const end = (n & ~1) * SIZE; at < end; at += 16) sum0 = plainTerm(sum0, x, y, at, products);
  if (n & 1) sum1 = plusProduct(sum1, v128.load64_zero(x + at), products ? v128.load64_zero(y + at) : splat(1));
  return add(add(sum0, sum1), add(sum2, sum3));
}

/** Sums the negated terms, which suits `stepError`. */
// @inline
function wideRun(x: usize, y: usize, n: usize, products: bool): v128 {
  let sum = splat(0);
  let sumLow = sum;
  if (n & 1) {
    const last = (n - 1) * SIZE;
    const term = v128.load64_zero(x + last);
    const termLow = v128.load64_zero(x + last, 8);
    const factor = products ? v128.load64_zero(y + last) : splat(1);
    const product = mul(term, factor);
    sum = sub(sum, product);
    sumLow = wideProductExcess(term, termLow, factor, products ? v128.load64_zero(y + last, 8) : sumLow, product);
  }
  for (const end = x + (n & ~1) * SIZE; x < end; x += 2 * SIZE) {
    const term = loadHigh(x);
    const product = products ? mul(term, loadHigh(y)) : term;
    const next = sub(sum, product);
    if (products) sumLow = add(sumLow, stepError(sum, term, loadLow(x), loadHigh(y), loadLow(y), product, next));
    else sumLow = add(sumLow, sub(differenceError(sum, term, next), loadLow(x)));
    sum = next;
    y += 2 * SIZE;
  }
  const finite = finiteLanes(sum);
  sumLow = v128.and(sumLow, finite);
  const high = add(sum, sumLow);
  return withLow(sub(splat(0), high), v128.and(sub(splat(0), sumError(sum, sumLow, high)), finite));
}

/** The sums over even and odd places, in the two lanes. */
function laneSums(x: usize, y: usize, n: usize): v128 {
  if (n <= RUN) {
    if (WIDE) return y ? wideRun(x, y, n, true) : wideRun(x, y, n, false);
    return y ? plainRun(x, y, n, true) : plainRun(x, y, n, false);
  }
  const half = (n / 2 + RUN - 1) & ~(RUN - 1);
  const left = laneSums(x, y, half);
  const leftLow = low;
  const right = laneSums(x + half * SIZE, y ? y + half * SIZE : 0, n - half);
  return plus(left, leftLow, right, low);
}

/** Σxy, in the first lane. */
export function innerProduct(x: usize, y: usize, n: usize): v128 {
  const sums = laneSums(x, y, n);
  return plus(sums, low, seconds(sums, sums), seconds(low, low));
}

export function dot(out: usize, x: usize, y: usize, n: usize): void {
  storeFirst(out, innerProduct(x, y, n));
}

export function sumRows(out: usize, x: usize, width: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++) dot(out + row * SIZE, x + row * width * SIZE, 0, width);
}

// @inline
function lowOfMagnitude(at: usize): f64 {
  magnitude(loadHigh(at), loadLow(at));
  return first(low);
}

/** The first of the n ≥ 1 elements with the largest magnitude, or the first NaN. */
export function indexOfLargest(x: usize, step: usize, n: usize): usize {
  let index: usize = 0;
  let largest: f64 = -1;
  for (let i: usize = 0; i < n; i++) {
    const size = abs(load<f64>(x + i * step));
    if (size < largest) continue;
    if (isNaN(size)) return i;
    if (size > largest || (WIDE && lowOfMagnitude(x + i * step) > lowOfMagnitude(x + index * step))) {
      largest = size;
      index = i;
    }
  }
  return index;
}
