// Inner products of MPFR's numbers, several times faster than its own limb products are in WebAssembly.
// A number is Σ dᵢ·2^(22(e − 1 − i)) with whole |dᵢ| ≤ 2²¹, so that binary64 sums of 2¹¹ digit products are exact.
// Products are aligned by their exponents, and only the leading columns of the long multiplication are formed.
//
// A number takes three forms here:
//   record   MPFR's sign, exponent and 32-bit words, on the way in and out
//   compact  e, then the digits as binary32: an element of a matrix
//   padded   e, eight zeros, then the digits as binary64: an element of a vector, read eight digits at a time
import { add, plusProduct, splat } from './lanes';

export { fuses } from './lanes';

const DIGIT_BITS = 22;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;
const EXACT_TERMS = 2046;
const BLOCK = 8;
const PADDED_DIGITS: usize = 8 + 8 * BLOCK;
/** Columns to the left of the first, for carries and for a block that overhangs. */
const CARRY_COLUMNS = BLOCK + 1;
/** Zero words on either side of a record's own. */
const MARGIN: usize = 16;

// MPFR's exponents: its range, and its marks for zero, NaN and infinity.
const MPFR_RANGE = (1 << 30) - 1;
const MPFR_ZERO = i32.MIN_VALUE + 1;
const MPFR_NAN = i32.MIN_VALUE + 2;
const MPFR_INFINITY = i32.MIN_VALUE + 3;
// Ours are within ±2²⁶, so the sum of two is beyond ±ORDINARY just when one is a mark.
const ORDINARY = 1 << 27;
const ZERO = -(1 << 29);
const NOT_FINITE = 3 << 28;

let digits = 0;
let columns = 0;
let words = 0;
let record: usize = 0;
let sums: usize = 0;

export function heapStart(): usize {
  return __heap_base;
}

/**
 * Sets the precision, and returns the bytes that are used at `scratch`, which begins with the record: sign, exponent,
 * a margin, and the words. The columns reach 52 bits further than the precision: 44 since both leading digits may be
 * small, and 8 for the many terms that are cut off.
 */
export function configure(bits: i32, recordWords: i32, scratch: usize): usize {
  digits = (2 + (bits + DIGIT_BITS - 1) / DIGIT_BITS) & ~1;
  columns = max((bits + 52 + DIGIT_BITS - 1) / DIGIT_BITS, digits);
  words = recordWords;
  record = scratch;
  sums = scratch + 8 + 2 * MARGIN + 4 * words + 8 * CARRY_COLUMNS;
  return sums + 8 * columns - scratch;
}

export function wordsOffset(): usize {
  return 8 + MARGIN;
}

export function compactBytes(): usize {
  return 4 + 4 * digits;
}

export function paddedBytes(): usize {
  return PADDED_DIGITS + 8 * columns;
}

/** Writes the record in either form, or both; an address of 0 skips that form. Padding must be zero already. */
export function split(compact: usize, padded: usize): void {
  const binaryExponent = load<i32>(record, 4);
  const ordinary = binaryExponent > MPFR_INFINITY;
  let exponent = binaryExponent === MPFR_ZERO ? ZERO : NOT_FINITE;
  if (ordinary) exponent = <i32>floor(<f64>binaryExponent / DIGIT_BITS) + 1;
  if (compact) store<i32>(compact, exponent);
  if (padded) store<i32>(padded, exponent);
  if (!ordinary) return;
  const sign = load<i32>(record);
  const leadingZeros = exponent * DIGIT_BITS - binaryExponent;
  let position = 8 * <i32>wordsOffset() + 32 * words + leadingZeros - DIGIT_BITS * digits;
  let carry = 0;
  for (let i = digits - 1; i >= 0; i--) {
    const unsigned = ((load<i32>(record + (position >> 3)) >> (position & 7)) & (<i32>DIGIT_MASK)) + carry;
    carry = <i32>(unsigned > 1 << (DIGIT_BITS - 1));
    const digit = sign * (unsigned - (carry << DIGIT_BITS));
    if (compact) store<f32>(compact + 4 * i, <f32>digit, 4);
    if (padded) store<f64>(padded + 8 * i, <f64>digit, PADDED_DIGITS);
    position += DIGIT_BITS;
  }
}

// @inline
function deposit(column: usize, value: f64): void {
  const whole = <i64>value;
  store<i64>(column, load<i64>(column) + (whole & DIGIT_MASK));
  store<i64>(column - 8, load<i64>(column - 8) + (whole >> DIGIT_BITS));
}

// @inline
function depositPair(column: usize, pair: v128): void {
  deposit(column, f64x2.extract_lane(pair, 0));
  deposit(column + 8, f64x2.extract_lane(pair, 1));
}

// @inline
function digitAt(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_splat(address));
}

/** Adds to eight columns what the digits [firstRow, lastRow) of each row element contribute. */
function addBlock(column: i32, top: i32, row: usize, step: usize, x: usize, n: i32, firstRow: i32, lastRow: i32): void {
  let even0 = splat(0);
  let even1 = even0;
  let even2 = even0;
  let even3 = even0;
  let odd0 = even0;
  let odd1 = even0;
  let odd2 = even0;
  let odd3 = even0;
  for (const xStep = paddedBytes(); n > 0; n--, row += step, x += xStep) {
    const shifted = column - (top - load<i32>(row) - load<i32>(x));
    const rows = min(shifted + BLOCK, lastRow);
    let window = x + PADDED_DIGITS + 8 * (shifted - firstRow - 1);
    for (let i = firstRow; i < rows; i += 2, window -= 16) {
      const even = digitAt(row + 4 * i + 4);
      even0 = plusProduct(even0, even, v128.load(window, 8));
      even1 = plusProduct(even1, even, v128.load(window, 24));
      even2 = plusProduct(even2, even, v128.load(window, 40));
      even3 = plusProduct(even3, even, v128.load(window, 56));
      const odd = digitAt(row + 4 * i + 8);
      odd0 = plusProduct(odd0, odd, v128.load(window));
      odd1 = plusProduct(odd1, odd, v128.load(window, 16));
      odd2 = plusProduct(odd2, odd, v128.load(window, 32));
      odd3 = plusProduct(odd3, odd, v128.load(window, 48));
    }
  }
  const at = sums + 8 * column;
  depositPair(at, add(even0, odd0));
  depositPair(at + 16, add(even1, odd1));
  depositPair(at + 32, add(even2, odd2));
  depositPair(at + 48, add(even3, odd3));
}

/** Multiplies the columns by a sign and leaves a digit in each. Returns the last carry: −1 if the sum is negative. */
function propagate(sign: i64): i64 {
  let carry: i64 = 0;
  for (let column = columns - 1; column >= -CARRY_COLUMNS; column--) {
    carry += sign * load<i64>(sums + 8 * column);
    store<i64>(sums + 8 * column, carry & DIGIT_MASK);
    carry >>= DIGIT_BITS;
  }
  return carry;
}

/** Writes the columns, cut to the record's length, and returns MPFR's exponent. */
function join(top: i32): i32 {
  const negative = propagate(1) < 0;
  if (negative) propagate(-1);
  store<i32>(record, negative ? -1 : 1);
  let column = -CARRY_COLUMNS;
  while (column < columns && load<i64>(sums + 8 * column) === 0) column++;
  if (column === columns) return MPFR_ZERO;
  let buffer = load<i64>(sums + 8 * column);
  let held = 64 - <i32>clz(buffer);
  const exponent = <i64>DIGIT_BITS * (top - 2 - column) + held;
  for (let word = words - 1; word >= 0; word--) {
    for (; held < 32; held += DIGIT_BITS) {
      buffer = (buffer << DIGIT_BITS) | (++column < columns ? load<i64>(sums + 8 * column) : 0);
    }
    held -= 32;
    store<i32>(record + wordsOffset() + 4 * word, <i32>(buffer >> held));
  }
  return exponent < -MPFR_RANGE ? MPFR_ZERO : exponent > MPFR_RANGE ? MPFR_INFINITY : <i32>exponent;
}

function sumProducts(row: usize, step: usize, x: usize, n: i32): i32 {
  let top = ZERO;
  for (let k = 0; k < n; k++) top = max(top, load<i32>(row + k * step) + load<i32>(x + k * paddedBytes()));
  store<i32>(record, 1);
  if (abs(top) > ORDINARY) return top < 0 ? MPFR_ZERO : MPFR_NAN;
  for (let column = -CARRY_COLUMNS; column < columns; column++) store<i64>(sums + 8 * column, 0);
  for (let column = columns - BLOCK; column > -BLOCK; column -= BLOCK) {
    const rows = min(column + BLOCK, digits);
    const batch = max(EXACT_TERMS / (rows + 1), 1);
    for (let k = 0; k < n; k += batch) {
      for (let i = 0; i < rows; i += EXACT_TERMS) {
        addBlock(
          column,
          top,
          row + k * step,
          step,
          x + k * paddedBytes(),
          min(batch, n - k),
          i,
          min(i + EXACT_TERMS, rows),
        );
      }
    }
  }
  return join(top);
}

/** record ← Σ row[k]·x[k], for compact elements `step` bytes apart and consecutive padded ones. */
export function innerProduct(row: usize, step: usize, x: usize, n: i32): void {
  store<i32>(record, sumProducts(row, step, x, n), 4);
}
