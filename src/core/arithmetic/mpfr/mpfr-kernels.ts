import { Binary, Unary } from '../assembly/operations';
import { INFINITE_EXPONENT, type Kernels, NAN_EXPONENT, ZERO_EXPONENT } from '../backend';
import { ErrorFunction } from './error-function';
import { type Library, NEAREST, sizeOf } from './library';

type BinaryFunction = (out: number, x: number, y: number, rounding: number) => unknown;
type UnaryFunction = (out: number, x: number, rounding: number) => unknown;

/** Sums carry these extra bits, so that a million terms lose nothing. */
const GUARD_BITS = 32;

/** The loops of one MPFR precision. */
export class MpfrKernels implements Kernels {
  readonly size: number;
  private readonly binaryFunctions: Record<Binary, BinaryFunction>;
  private readonly unaryFunctions: Record<Unary, UnaryFunction>;
  private readonly term: number;
  private readonly total: number;
  private readonly factor: number;

  constructor(
    readonly library: Library,
    readonly bits: number,
  ) {
    const { gmp } = library;
    this.size = sizeOf(bits);
    this.term = library.register(bits + GUARD_BITS);
    this.total = library.register(bits + GUARD_BITS);
    this.factor = library.register(Math.max(bits, 53));
    const errorFunction = new ErrorFunction(library, bits);
    const isNaN = (x: number): boolean => library.exponentOf(x) === NAN_EXPONENT;
    // MPFR's minimum and maximum pass over NaN, which would hide a failure.
    const keepingNaN =
      (choose: BinaryFunction): BinaryFunction =>
      (out, x, y, rounding) =>
        isNaN(x) || isNaN(y) ? gmp.mpfr_set_nan(out) : choose(out, x, y, rounding);
    this.binaryFunctions = {
      [Binary.Add]: gmp.mpfr_add,
      [Binary.Sub]: gmp.mpfr_sub,
      [Binary.Mul]: gmp.mpfr_mul,
      [Binary.Div]: gmp.mpfr_div,
      [Binary.Min]: keepingNaN(gmp.mpfr_min),
      [Binary.Max]: keepingNaN(gmp.mpfr_max),
      [Binary.Pow]: gmp.mpfr_pow,
    };
    this.unaryFunctions = {
      [Unary.Neg]: gmp.mpfr_neg,
      [Unary.Abs]: gmp.mpfr_abs,
      [Unary.Sign]: (out, x) => (isNaN(x) ? gmp.mpfr_set_nan(out) : gmp.mpfr_set_si(out, gmp.mpfr_sgn(x), NEAREST)),
      [Unary.Floor]: gmp.mpfr_floor,
      [Unary.Square]: gmp.mpfr_sqr,
      [Unary.Sqrt]: gmp.mpfr_sqrt,
      [Unary.Exp]: gmp.mpfr_exp,
      [Unary.Expm1]: gmp.mpfr_expm1,
      [Unary.Log]: gmp.mpfr_log,
      [Unary.Log1p]: gmp.mpfr_log1p,
      [Unary.Sin]: gmp.mpfr_sin,
      [Unary.Cos]: gmp.mpfr_cos,
      [Unary.Atan]: gmp.mpfr_atan,
      [Unary.Erf]: (out, x) => errorFunction.apply(out, x, false),
      [Unary.Erfc]: (out, x) => errorFunction.apply(out, x, true),
    };
  }

  /** Element i of an output, ready to be written. */
  output(out: number, i = 0): number {
    return this.library.prepare(out + i * this.size, this.bits);
  }

  binary(operation: Binary, out: number, x: number, xStep: number, y: number, yStep: number, n: number): void {
    const apply = this.binaryFunctions[operation];
    for (let i = 0; i < n; i++) apply(this.output(out, i), x + i * xStep, y + i * yStep, NEAREST);
  }

  unary(operation: Unary, out: number, x: number, n: number): void {
    const apply = this.unaryFunctions[operation];
    for (let i = 0; i < n; i++) apply(this.output(out, i), x + i * this.size, NEAREST);
  }

  power(out: number, x: number, exponent: number, n: number): void {
    this.library.gmp.mpfr_set_d(this.factor, exponent, NEAREST);
    this.binary(Binary.Pow, out, x, this.size, this.factor, 0, n);
  }

  isPositive(element: number): boolean {
    const exponent = this.library.exponentOf(element);
    return exponent !== ZERO_EXPONENT && exponent !== NAN_EXPONENT && this.library.signOf(element) > 0;
  }

  isPositiveAndFinite(element: number): boolean {
    return this.isPositive(element) && this.library.exponentOf(element) !== INFINITE_EXPONENT;
  }

  choose(out: number, condition: number, x: number, xStep: number, y: number, yStep: number, n: number): void {
    for (let i = 0; i < n; i++) {
      const chosen = this.isPositive(condition + i * this.size) ? x + i * xStep : y + i * yStep;
      this.library.gmp.mpfr_set(this.output(out, i), chosen, NEAREST);
    }
  }

  copy(out: number, x: number, xStep: number, n: number): void {
    const { mpfr_set } = this.library.gmp;
    if (out <= x) for (let i = 0; i < n; i++) mpfr_set(this.output(out, i), x + i * xStep, NEAREST);
    else for (let i = n - 1; i >= 0; i--) mpfr_set(this.output(out, i), x + i * xStep, NEAREST);
  }

  private combineScaled(combine: BinaryFunction, target: number, factor: number, x: number, n: number): void {
    const { gmp } = this.library;
    // The factor may be an element of the target.
    gmp.mpfr_set(this.factor, factor, NEAREST);
    for (let at = 0; at < n * this.size; at += this.size) {
      gmp.mpfr_mul(this.term, this.factor, x + at, NEAREST);
      combine(target + at, target + at, this.term, NEAREST);
    }
  }

  addScaled(target: number, factor: number, x: number, n: number): void {
    this.combineScaled(this.library.gmp.mpfr_add, target, factor, x, n);
  }

  subtractScaled(target: number, factor: number, x: number, n: number): void {
    this.combineScaled(this.library.gmp.mpfr_sub, target, factor, x, n);
  }

  dot(out: number, x: number, y: number, n: number): void {
    const { term, total, size } = this;
    const { gmp } = this.library;
    gmp.mpfr_set_zero(total, 1);
    for (let i = 0; i < n; i++) {
      gmp.mpfr_mul(term, x + i * size, y + i * size, NEAREST);
      gmp.mpfr_add(total, total, term, NEAREST);
    }
    this.copy(out, total, 0, 1);
  }

  sumRows(out: number, x: number, width: number, rows: number): void {
    const { total, size } = this;
    const { gmp } = this.library;
    for (let row = 0; row < rows; row++) {
      gmp.mpfr_set_zero(total, 1);
      for (let i = 0; i < width; i++) gmp.mpfr_add(total, total, x + (row * width + i) * size, NEAREST);
      gmp.mpfr_set(this.output(out, row), total, NEAREST);
    }
  }

  indexOfLargest(x: number, step: number, n: number): number {
    let index = 0;
    for (let i = 0; i < n; i++) {
      if (this.library.exponentOf(x + i * step) === NAN_EXPONENT) return i;
      if (this.library.gmp.mpfr_cmpabs(x + i * step, x + index * step) > 0) index = i;
    }
    return index;
  }
}
