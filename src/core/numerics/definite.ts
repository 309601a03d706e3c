/** Whether a small symmetric matrix is positive definite. */
import { toDecimal, type Real } from '../real';

/** Exact elimination takes seconds beyond this size. */
const MOST_EXACT = 40;

/**
 * The rows of the Cholesky factor of A + shift·diag(A), and whether every pivot was positive. A column whose pivot
 * was not is left zero. Draws from a Gaussian measure depend on every bit of it, so it must never change.
 */
export function choleskyRows(matrix: readonly ArrayLike<number>[], shift = 0): { rows: Float64Array[]; ok: boolean } {
  const rows: Float64Array[] = [];
  let ok = true;
  for (let i = 0; i < matrix.length; i++) {
    const row = (rows[i] = new Float64Array(i + 1));
    for (let j = 0; j <= i; j++) {
      const other = rows[j];
      let rest = i === j ? matrix[i][i] * (1 + shift) : matrix[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      if (j < i) row[j] = other[j] > 0 ? rest / other[j] : 0;
      else if (rest > 0) row[i] = Math.sqrt(rest);
      else ok = false;
    }
  }
  return { rows, ok };
}

/** Sylvester's criterion, by Bareiss's elimination on the matrix scaled to integers. */
function hasPositiveMinors(matrix: readonly (readonly Real[])[]): boolean {
  const decimals = matrix.map((row) => row.map(toDecimal));
  const unit = Math.min(...decimals.flat().map(({ digits, exponent }) => exponent - digits.length));
  const rows = decimals.map((row) =>
    row.map(
      ({ sign, digits, exponent }) => BigInt(sign) * BigInt(digits) * 10n ** BigInt(exponent - digits.length - unit),
    ),
  );
  let previous = 1n;
  for (let k = 0; k < rows.length; k++) {
    if (rows[k][k] <= 0n) return false;
    for (let i = k + 1; i < rows.length; i++) {
      for (let j = k + 1; j <= i; j++) rows[i][j] = (rows[i][j] * rows[k][k] - rows[i][k] * rows[j][k]) / previous;
    }
    previous = rows[k][k];
  }
  return true;
}

/** Exact. Undefined for a large matrix that binary64 cannot tell from a singular one. */
export function isPositiveDefinite(matrix: readonly (readonly Real[])[]): boolean | undefined {
  const rough = matrix.map((row) => Float64Array.from(row, Number));
  const margin = 4 * matrix.length ** 2 * Number.EPSILON;
  if (choleskyRows(rough, -margin).ok) return true;
  if (!choleskyRows(rough, margin).ok) return false;
  const inRange = matrix.every((row) => row.every((entry) => Math.abs(toDecimal(entry).exponent) < 400));
  return matrix.length <= MOST_EXACT && inRange ? hasPositiveMinors(matrix) : undefined;
}
