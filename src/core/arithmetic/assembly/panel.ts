// A panel holds four vectors side by side, so that SIMD lanes run across them: entry k is the k-th element of each,
// as four high parts followed, in the WIDE build, by four low parts. Every dense algorithm packs its right-hand
// sides into panels, and meets them with rows of a matrix read in place.
import { FUSED, WIDE } from './constants';
import { add, highStepError, minusProduct, mul, plusProduct, splat, sub, sumError } from './lanes';
import { low, ONE, over, SIZE, splatHigh, splatLow } from './pair';

export const LANES: usize = 4;
export const ENTRY: usize = LANES * SIZE;
const LOW_PARTS: usize = 32;
/** Products between renormalisations of a double-double sum, whose low part would otherwise grow. */
const RUN: usize = 32;

/** Copies n elements, `step` bytes apart, into one lane of consecutive entries. */
export function packLane(entry: usize, lane: usize, source: usize, step: usize, n: usize): void {
  for (let at = entry + lane * 8, end = at + n * ENTRY; at < end; at += ENTRY) {
    store<f64>(at, load<f64>(source));
    if (WIDE) store<f64>(at, load<f64>(source, 8), LOW_PARTS);
    source += step;
  }
}

export function unpackLane(entry: usize, lane: usize, target: usize, step: usize, n: usize): void {
  for (let at = entry + lane * 8, end = at + n * ENTRY; at < end; at += ENTRY) {
    store<f64>(target, load<f64>(at));
    if (WIDE) store<f64>(target, load<f64>(at, LOW_PARTS), 8);
    target += step;
  }
}

// @inline
function divideHalf(at: usize, divisor: usize): void {
  v128.store(at, over(v128.load(at), v128.load(at, LOW_PARTS), splatHigh(divisor), splatLow(divisor)));
  if (WIDE) v128.store(at, low, LOW_PARTS);
}

// @inline
export function divideEntry(entry: usize, divisor: usize): void {
  divideHalf(entry, divisor);
  divideHalf(entry + 16, divisor);
}

// @inline
function plainRow(target: usize, row: usize, step: usize, panel: usize, n: usize): void {
  let left = v128.load(target);
  let right = v128.load(target, 16);
  for (const end = panel + n * ENTRY; panel < end; panel += ENTRY) {
    const factor = splatHigh(row);
    left = minusProduct(left, factor, v128.load(panel));
    right = minusProduct(right, factor, v128.load(panel, 16));
    row += step;
  }
  v128.store(target, left);
  v128.store(target, right, 16);
}

/** Adding as a product with one shares the work equally between the adders and the multiply-add units. */
// @inline
function gathered(sum: v128, term: v128, one: v128): v128 {
  return FUSED ? plusProduct(sum, one, term) : add(sum, term);
}

/** The products with low parts have sums of their own, which keeps every chain of dependence short. */
function wideRow(target: usize, row: usize, step: usize, panel: usize, n: usize): void {
  const one = splatHigh(ONE);
  let left = v128.load(target);
  let right = v128.load(target, 16);
  let leftLow = v128.load(target, LOW_PARTS);
  let rightLow = v128.load(target, LOW_PARTS + 16);
  for (let remaining = n; remaining > 0; remaining -= min(remaining, RUN)) {
    const end = panel + min(remaining, RUN) * ENTRY;
    let leftByRow = splat(0);
    let leftByPanel = leftByRow;
    let rightByRow = leftByRow;
    let rightByPanel = leftByRow;
    do {
      const factor = splatHigh(row);
      const factorLow = splatLow(row);
      const x = v128.load(panel);
      const xProduct = mul(factor, x);
      const nextLeft = sub(left, xProduct);
      leftByPanel = minusProduct(leftByPanel, factor, v128.load(panel, LOW_PARTS));
      leftByRow = minusProduct(leftByRow, factorLow, x);
      leftLow = gathered(leftLow, highStepError(left, factor, x, xProduct, nextLeft), one);
      left = nextLeft;
      const y = v128.load(panel, 16);
      const yProduct = mul(factor, y);
      const nextRight = sub(right, yProduct);
      rightByPanel = minusProduct(rightByPanel, factor, v128.load(panel, LOW_PARTS + 16));
      rightByRow = minusProduct(rightByRow, factorLow, y);
      rightLow = gathered(rightLow, highStepError(right, factor, y, yProduct, nextRight), one);
      right = nextRight;
      row += step;
      panel += ENTRY;
    } while (panel < end);
    leftLow = add(leftLow, add(leftByRow, leftByPanel));
    const wholeLeft = add(left, leftLow);
    leftLow = sumError(left, leftLow, wholeLeft);
    left = wholeLeft;
    rightLow = add(rightLow, add(rightByRow, rightByPanel));
    const wholeRight = add(right, rightLow);
    rightLow = sumError(right, rightLow, wholeRight);
    right = wholeRight;
  }
  v128.store(target, left);
  v128.store(target, right, 16);
  v128.store(target, leftLow, LOW_PARTS);
  v128.store(target, rightLow, LOW_PARTS + 16);
}

/** target −= Σₖ row[k]·panel[k] over k < n, for one entry `target` and a row whose elements are `step` bytes apart. */
// @inline
export function subtractRow(target: usize, row: usize, step: usize, panel: usize, n: usize): void {
  if (WIDE) wideRow(target, row, step, panel, n);
  else plainRow(target, row, step, panel, n);
}

/** Four rows at once: eight independent sums hide the latency of two multiply-add units. */
function plainTile(target: usize, row: usize, rowStep: usize, step: usize, panel: usize, n: usize): void {
  let left0 = v128.load(target);
  let right0 = v128.load(target, 16);
  let left1 = v128.load(target, 32);
  let right1 = v128.load(target, 48);
  let left2 = v128.load(target, 64);
  let right2 = v128.load(target, 80);
  let left3 = v128.load(target, 96);
  let right3 = v128.load(target, 112);
  const end = panel + n * ENTRY;
  do {
    const left = v128.load(panel);
    const right = v128.load(panel, 16);
    let factor = splatHigh(row);
    left0 = minusProduct(left0, factor, left);
    right0 = minusProduct(right0, factor, right);
    factor = splatHigh(row + rowStep);
    left1 = minusProduct(left1, factor, left);
    right1 = minusProduct(right1, factor, right);
    factor = splatHigh(row + 2 * rowStep);
    left2 = minusProduct(left2, factor, left);
    right2 = minusProduct(right2, factor, right);
    factor = splatHigh(row + 3 * rowStep);
    left3 = minusProduct(left3, factor, left);
    right3 = minusProduct(right3, factor, right);
    row += step;
    panel += ENTRY;
  } while (panel < end);
  v128.store(target, left0);
  v128.store(target, right0, 16);
  v128.store(target, left1, 32);
  v128.store(target, right1, 48);
  v128.store(target, left2, 64);
  v128.store(target, right2, 80);
  v128.store(target, left3, 96);
  v128.store(target, right3, 112);
}

/** `subtractRow` for up to four consecutive entries, and as many rows `rowStep` bytes apart. */
export function subtractTile(
  target: usize,
  rows: usize,
  row: usize,
  rowStep: usize,
  step: usize,
  panel: usize,
  n: usize,
): void {
  if (!n) return;
  if (!WIDE && rows === LANES) plainTile(target, row, rowStep, step, panel, n);
  else for (let i: usize = 0; i < rows; i++) subtractRow(target + i * ENTRY, row + i * rowStep, step, panel, n);
}
