import type { Real } from '../real';
import { Binary, Unary } from './assembly/operations';
import { type Backend, type Heap, type Kernels, type PackedNumbers, Vector } from './backend';
import type { Elementwise, Operand, Packed, Reals } from './types';

export const addressOf = (x: Reals): number => (x as Vector).address;

const lengthOf = (x: Operand): number => (typeof x === 'number' ? 1 : x.length);

function broadcastLength(x: number, y: number): number {
  if (x === y || y === 1) return x;
  if (x === 1) return y;
  throw new RangeError(`Vectors of lengths ${x} and ${y} do not match`);
}

/** How many rows of this width the vector holds. */
export function rowsOf(x: Reals, width: number): number {
  const rows = x.length === 0 ? 0 : x.length / width;
  if (!Number.isInteger(rows)) throw new RangeError(`A vector of length ${x.length} has no rows of ${width}`);
  return rows;
}

/** The elementwise half of a number type: lengths, broadcasting and lifetimes, over a backend's loops. */
export class VectorArithmetic implements Elementwise {
  readonly bits: number;
  protected readonly size: number;
  protected readonly heap: Heap;
  protected readonly kernels: Kernels;

  constructor(protected readonly backend: Backend) {
    this.bits = backend.bits;
    this.size = backend.size;
    this.heap = backend.heap;
    this.kernels = backend.kernels;
  }

  allocate(length: number): Vector {
    if (!Number.isInteger(length) || length < 0) throw new RangeError(`${length} is not a length`);
    return new Vector(this.heap.allocate(length * this.size), length);
  }

  protected locate(x: Operand, slot: 0 | 1): number {
    return typeof x === 'number' ? this.backend.stage(slot, x) : addressOf(x);
  }

  /** The step through an operand of an operation on n elements. */
  protected stepOf(x: Operand, n: number): number {
    const length = lengthOf(x);
    if (length === 1) return 0;
    if (length !== n) throw new RangeError(`Vectors of lengths ${n} and ${length} do not match`);
    return this.size;
  }

  private binary(operation: Binary, x: Operand, y: Operand): Reals {
    const n = broadcastLength(lengthOf(x), lengthOf(y));
    const out = this.heap.allocate(n * this.size);
    this.kernels.binary(operation, out, this.locate(x, 0), this.stepOf(x, n), this.locate(y, 1), this.stepOf(y, n), n);
    return new Vector(out, n);
  }

  private unary(operation: Unary, x: Reals): Reals {
    const out = this.heap.allocate(x.length * this.size);
    this.kernels.unary(operation, out, addressOf(x), x.length);
    return new Vector(out, x.length);
  }

  from(values: ArrayLike<Real>): Reals {
    const out = this.allocate(values.length);
    this.backend.write(out.address, values);
    return out;
  }

  constant(value: Real): Reals {
    if (typeof value === 'string') return this.from([value]);
    const out = this.allocate(1);
    this.kernels.copy(out.address, this.locate(value, 0), 0, 1);
    return out;
  }

  pi(): Reals {
    const out = this.allocate(1);
    this.backend.writePi(out.address);
    return out;
  }

  readonly add = (x: Operand, y: Operand): Reals => this.binary(Binary.Add, x, y);
  readonly sub = (x: Operand, y: Operand): Reals => this.binary(Binary.Sub, x, y);
  readonly mul = (x: Operand, y: Operand): Reals => this.binary(Binary.Mul, x, y);
  readonly div = (x: Operand, y: Operand): Reals => this.binary(Binary.Div, x, y);
  readonly min = (x: Operand, y: Operand): Reals => this.binary(Binary.Min, x, y);
  readonly max = (x: Operand, y: Operand): Reals => this.binary(Binary.Max, x, y);
  readonly pow = (x: Operand, y: Operand): Reals => this.binary(Binary.Pow, x, y);

  readonly neg = (x: Reals): Reals => this.unary(Unary.Neg, x);
  readonly abs = (x: Reals): Reals => this.unary(Unary.Abs, x);
  readonly sign = (x: Reals): Reals => this.unary(Unary.Sign, x);
  readonly floor = (x: Reals): Reals => this.unary(Unary.Floor, x);
  readonly square = (x: Reals): Reals => this.unary(Unary.Square, x);
  readonly sqrt = (x: Reals): Reals => this.unary(Unary.Sqrt, x);
  readonly exp = (x: Reals): Reals => this.unary(Unary.Exp, x);
  readonly expm1 = (x: Reals): Reals => this.unary(Unary.Expm1, x);
  readonly log = (x: Reals): Reals => this.unary(Unary.Log, x);
  readonly log1p = (x: Reals): Reals => this.unary(Unary.Log1p, x);
  readonly sin = (x: Reals): Reals => this.unary(Unary.Sin, x);
  readonly cos = (x: Reals): Reals => this.unary(Unary.Cos, x);
  readonly atan = (x: Reals): Reals => this.unary(Unary.Atan, x);
  readonly erf = (x: Reals): Reals => this.unary(Unary.Erf, x);
  readonly erfc = (x: Reals): Reals => this.unary(Unary.Erfc, x);

  powInt(x: Reals, exponent: number): Reals {
    if (!Number.isInteger(exponent)) throw new RangeError(`${exponent} is not a whole exponent`);
    const out = this.allocate(x.length);
    this.kernels.power(out.address, addressOf(x), exponent, x.length);
    return out;
  }

  select(condition: Reals, x: Operand, y: Operand): Reals {
    const n = broadcastLength(condition.length, broadcastLength(lengthOf(x), lengthOf(y)));
    const out = this.allocate(n);
    this.kernels.copy(out.address, addressOf(condition), this.stepOf(condition, n), n);
    const [xStep, yStep] = [this.stepOf(x, n), this.stepOf(y, n)];
    this.kernels.choose(out.address, out.address, this.locate(x, 0), xStep, this.locate(y, 1), yStep, n);
    return out;
  }

  slice(x: Reals, from: number, to: number): Reals {
    if (!(from >= 0 && from <= to && to <= x.length)) {
      throw new RangeError(`[${from}, ${to}) is not within a vector of length ${x.length}`);
    }
    return new Vector(addressOf(x) + from * this.size, to - from);
  }

  gather(x: Reals, indices: Int32Array): Reals {
    const out = this.allocate(indices.length);
    if (!this.backend.gather(out.address, addressOf(x), x.length, indices)) {
      throw new RangeError(`An index is not within a vector of length ${x.length}`);
    }
    return out;
  }

  concat(parts: readonly Reals[]): Reals {
    const out = this.allocate(parts.reduce((length, part) => length + part.length, 0));
    let address = out.address;
    for (const part of parts) {
      this.kernels.copy(address, addressOf(part), this.size, part.length);
      address += part.length * this.size;
    }
    return out;
  }

  sum(x: Reals): Reals {
    const out = this.allocate(1);
    this.kernels.sumRows(out.address, addressOf(x), x.length, 1);
    return out;
  }

  sumRows(x: Reals, width: number): Reals {
    const out = this.allocate(rowsOf(x, width));
    this.kernels.sumRows(out.address, addressOf(x), width, out.length);
    return out;
  }

  uncertain(x: Reals): Reals {
    return x;
  }

  toNumbers(x: Reals, target?: Float64Array): Float64Array {
    if (target && target.length < x.length) throw new RangeError(`${x.length} numbers do not fit in ${target.length}`);
    return this.backend.toNumbers(x as Vector, target);
  }

  log2Abs(x: Reals): Float64Array {
    return this.backend.log2Abs(x as Vector);
  }

  pack(x: Reals): Packed {
    return this.backend.pack(x as Vector, true);
  }

  unpack(packed: Packed): Reals {
    const out = this.allocate(packed.length);
    this.backend.unpack(out.address, packed as PackedNumbers);
    return out;
  }

  scope<Result>(body: () => Result): Result {
    const mark = this.heap.mark();
    try {
      return body();
    } finally {
      this.heap.release(mark);
    }
  }

  keep<Result extends Reals | readonly Reals[]>(body: () => Result): Result {
    const mark = this.heap.mark();
    let kept: readonly Vector[] = [];
    try {
      const result = body();
      kept = Array.isArray(result) ? result : [result as Vector];
      return result;
    } finally {
      this.heap.releaseExcept(mark, kept);
    }
  }
}
