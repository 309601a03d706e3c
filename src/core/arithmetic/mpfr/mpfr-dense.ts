import type { DenseKernels } from '../backend';
import { NEAREST } from './library';
import type { LongProducts } from './long-products';
import type { MpfrKernels } from './mpfr-kernels';

const SKIP = -1;

/** Dense linear algebra as inner products. Multiplying costs far more than fetching, so nothing is blocked. */
export class MpfrDense implements DenseKernels {
  private readonly size: number;

  constructor(
    private readonly kernels: MpfrKernels,
    private readonly products: LongProducts,
  ) {
    this.size = kernels.size;
  }

  workBytes(): number {
    return 0;
  }

  private withTriangle(matrix: number, n: number, stride: number, body: () => void): void {
    const { products, size } = this;
    products.withRoom(n * n, n, () => {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) products.store(matrix + (i * stride + j) * size, i * n + j, SKIP);
      }
      body();
    });
  }

  /** unknown ← (unknown − known)/pivot. */
  private substitute(unknown: number, known: number, pivot: number): void {
    const { gmp } = this.kernels.library;
    gmp.mpfr_sub(known, unknown, known, NEAREST);
    gmp.mpfr_div(unknown, known, pivot, NEAREST);
  }

  cholesky(matrix: number, n: number): number {
    const { kernels, products, size } = this;
    const { gmp } = kernels.library;
    return products.withRoom(n * n, n, () => {
      for (let i = 0, row = matrix; i < n; i++, row += n * size) {
        for (let j = 0; j < i; j++) {
          this.substitute(row + j * size, products.innerProduct(j * n, 1, 0, j), matrix + j * (n + 1) * size);
          products.store(row + j * size, i * n + j, j);
        }
        const pivot = products.innerProduct(i * n, 1, 0, i);
        gmp.mpfr_sub(pivot, row + i * size, pivot, NEAREST);
        if (!kernels.isPositiveAndFinite(pivot)) return i;
        gmp.mpfr_sqrt(row + i * size, pivot, NEAREST);
      }
      return n;
    });
  }

  solveLower(factor: number, n: number, stride: number, vectors: number, count: number): void {
    const { products, size } = this;
    this.withTriangle(factor, n, stride, () => {
      for (let v = 0, x = vectors; v < count; v++, x += n * size) {
        for (let i = 0; i < n; i++) {
          this.substitute(x + i * size, products.innerProduct(i * n, 1, 0, i), factor + i * (stride + 1) * size);
          products.store(x + i * size, SKIP, i);
        }
      }
    });
  }

  solveLowerTransposed(factor: number, n: number, stride: number, vectors: number, count: number): void {
    const { products, size } = this;
    this.withTriangle(factor, n, stride, () => {
      for (let v = 0, x = vectors; v < count; v++, x += n * size) {
        for (let i = n - 1; i >= 0; i--) {
          const known = products.innerProduct((i + 1) * n + i, n, i + 1, n - 1 - i);
          this.substitute(x + i * size, known, factor + i * (stride + 1) * size);
          products.store(x + i * size, SKIP, i);
        }
      }
    });
  }

  /** Column j of L⁻¹ solves Lx = eⱼ, and needs no column of L before j: so it may overwrite column j. */
  invertLower(factor: number, n: number, stride: number): void {
    const { products, size } = this;
    const { gmp } = this.kernels.library;
    const at = (i: number, j: number): number => factor + (i * stride + j) * size;
    this.withTriangle(factor, n, stride, () => {
      for (let j = 0; j < n; j++) {
        gmp.mpfr_ui_div(at(j, j), 1, at(j, j), NEAREST);
        products.store(at(j, j), SKIP, j);
        for (let i = j + 1; i < n; i++) {
          gmp.mpfr_set_zero(at(i, j), 1);
          this.substitute(at(i, j), products.innerProduct(i * n + j, 1, j, i - j), at(i, i));
          products.store(at(i, j), SKIP, i);
        }
      }
    });
  }

  multiplySymmetric(out: number, matrix: number, n: number, x: number): void {
    const { kernels, products, size } = this;
    this.withTriangle(matrix, n, n, () => {
      for (let i = 0; i < n; i++) products.store(x + i * size, SKIP, i);
      for (let i = 0, sum = out; i < n; i++, sum += size) {
        kernels.copy(sum, products.innerProduct(i * n, 1, 0, i), 0, 1);
        kernels.library.gmp.mpfr_add(sum, sum, products.innerProduct(i * n + i, n, i, n - i), NEAREST);
      }
    });
  }

  multiplyTransposed(out: number, left: number, rows: number, right: number, columns: number, inner: number): void {
    const { kernels, products, size } = this;
    products.withRoom(columns * inner, inner, () => {
      for (let cell = 0; cell < columns * inner; cell++) products.store(right + cell * size, cell, SKIP);
      for (let i = 0; i < rows; i++) {
        for (let k = 0; k < inner; k++) products.store(left + (i * inner + k) * size, SKIP, k);
        for (let j = 0; j < columns; j++) {
          kernels.copy(out + (i * columns + j) * size, products.innerProduct(j * inner, 1, 0, inner), 0, 1);
        }
      }
    });
  }
}
