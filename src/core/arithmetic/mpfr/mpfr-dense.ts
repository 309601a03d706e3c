import type { DenseKernels } from '../backend';
import { NEAREST } from './library';
import type { MpfrKernels } from './mpfr-kernels';

/** Dense linear algebra as inner products. Multiplying limbs costs far more than fetching them, so nothing is blocked. */
export class MpfrDense implements DenseKernels {
  private readonly size: number;

  constructor(private readonly kernels: MpfrKernels) {
    this.size = kernels.size;
  }

  workBytes(): number {
    return 0;
  }

  /** unknown ← (unknown − known)/pivot. */
  private substitute(unknown: number, known: number, pivot: number): void {
    const { gmp } = this.kernels.library;
    gmp.mpfr_sub(known, unknown, known, NEAREST);
    gmp.mpfr_div(unknown, known, pivot, NEAREST);
  }

  cholesky(matrix: number, n: number): number {
    const { kernels, size } = this;
    const { gmp } = kernels.library;
    for (let i = 0; i < n; i++) {
      const row = matrix + i * n * size;
      this.solveLower(matrix, i, n, row, 1);
      const pivot = kernels.innerProduct(row, size, row, size, i);
      gmp.mpfr_sub(pivot, row + i * size, pivot, NEAREST);
      if (!kernels.isPositiveAndFinite(pivot)) return i;
      gmp.mpfr_sqrt(row + i * size, pivot, NEAREST);
    }
    return n;
  }

  solveLower(factor: number, n: number, stride: number, vectors: number, count: number): void {
    const { kernels, size } = this;
    for (let v = 0, x = vectors; v < count; v++, x += n * size) {
      for (let i = 0, row = factor; i < n; i++, row += stride * size) {
        this.substitute(x + i * size, kernels.innerProduct(row, size, x, size, i), row + i * size);
      }
    }
  }

  solveLowerTransposed(factor: number, n: number, stride: number, vectors: number, count: number): void {
    const { kernels, size } = this;
    const rowStep = stride * size;
    for (let v = 0, x = vectors; v < count; v++, x += n * size) {
      for (let i = n - 1; i >= 0; i--) {
        const pivot = factor + i * (rowStep + size);
        const known = kernels.innerProduct(pivot + rowStep, rowStep, x + (i + 1) * size, size, n - 1 - i);
        this.substitute(x + i * size, known, pivot);
      }
    }
  }

  /** Row by row and from the left: element (i, j) of L⁻¹ needs row i of L only from column j on. */
  invertLower(factor: number, n: number, stride: number): void {
    const { kernels, size } = this;
    const { gmp } = kernels.library;
    const rowStep = stride * size;
    for (let i = 0, row = factor; i < n; i++, row += rowStep) {
      const pivot = row + i * size;
      for (let j = 0; j < i; j++) {
        const known = kernels.innerProduct(row + j * size, size, factor + j * (rowStep + size), rowStep, i - j);
        gmp.mpfr_neg(known, known, NEAREST);
        gmp.mpfr_div(row + j * size, known, pivot, NEAREST);
      }
      gmp.mpfr_ui_div(pivot, 1, pivot, NEAREST);
    }
  }

  multiplySymmetric(out: number, matrix: number, n: number, x: number): void {
    const { kernels, size } = this;
    for (let i = 0, row = matrix; i < n; i++, row += n * size) {
      kernels.dot(out + i * size, row, x, i);
      const fromDiagonal = kernels.innerProduct(row + i * size, n * size, x + i * size, size, n - i);
      kernels.library.gmp.mpfr_add(out + i * size, out + i * size, fromDiagonal, NEAREST);
    }
  }

  multiplyTransposed(out: number, left: number, rows: number, right: number, columns: number, inner: number): void {
    const { kernels, size } = this;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        kernels.dot(out + (i * columns + j) * size, left + i * inner * size, right + j * inner * size, inner);
      }
    }
  }
}
