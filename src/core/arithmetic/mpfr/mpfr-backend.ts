import { isReal, type Real } from '../../real';
import {
  type Backend,
  INFINITE_EXPONENT,
  NAN_EXPONENT,
  type PackedLimbs,
  type PackedNumbers,
  type Vector,
  ZERO_EXPONENT,
} from '../backend';
import { BlockHeap, HEADER_WORDS, type Library, limbsOf, loadLibrary, NEAREST, SIGN, sizeOf } from './library';
import { type LongModule, LongProducts, startLongModule } from './long-products';
import { MpfrDense } from './mpfr-dense';
import { MpfrKernels } from './mpfr-kernels';

const decoder = new TextDecoder();

class MpfrBackend implements Backend {
  readonly kind = 'mpfr';
  readonly log2Underflow: number;
  readonly size: number;
  readonly heap: BlockHeap;
  readonly kernels: MpfrKernels;
  readonly dense: MpfrDense;
  private readonly slots: number[];

  constructor(
    private readonly library: Library,
    longModule: LongModule,
    readonly bits: number,
  ) {
    this.log2Underflow = library.gmp.mpfr_get_emin();
    this.size = sizeOf(bits);
    this.heap = new BlockHeap(library);
    this.kernels = new MpfrKernels(library, bits);
    this.dense = new MpfrDense(this.kernels, new LongProducts(library, longModule, bits));
    this.slots = [library.register(53), library.register(53)];
  }

  stage(slot: 0 | 1, value: number): number {
    this.library.gmp.mpfr_set_d(this.slots[slot], value, NEAREST);
    return this.slots[slot];
  }

  write(out: number, values: ArrayLike<Real>): void {
    const { gmp } = this.library;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === 'number') gmp.mpfr_set_d(this.kernels.output(out, i), value, NEAREST);
      else if (isReal(value)) gmp.mpfr_set_string(this.kernels.output(out, i), value, 10, NEAREST);
      else throw new RangeError(`${value} is not a real number`);
    }
  }

  writePi(out: number): void {
    this.library.gmp.mpfr_const_pi(this.kernels.output(out), NEAREST);
  }

  gather(out: number, x: number, limit: number, indices: Int32Array): boolean {
    if (indices.some((index) => index < 0 || index >= limit)) return false;
    indices.forEach((index, i) => this.kernels.copy(out + i * this.size, x + index * this.size, 0, 1));
    return true;
  }

  scatter(out: number, x: number, limit: number, indices: Int32Array): boolean {
    if (indices.some((index) => index < 0 || index >= limit)) return false;
    indices.forEach((index, i) => this.kernels.copy(out + index * this.size, x + i * this.size, 0, 1));
    return true;
  }

  isZero(element: number): boolean {
    return this.library.exponentOf(element) === ZERO_EXPONENT;
  }

  toNumbers({ address, length }: Vector, out: Float64Array = new Float64Array(length)): Float64Array {
    for (let i = 0; i < length; i++) out[i] = this.library.gmp.mpfr_get_d(address + i * this.size, NEAREST);
    return out;
  }

  log2Abs({ address, length }: Vector): Float64Array {
    const out = new Float64Array(length);
    const { words } = this.library;
    for (let i = 0, element = address; i < length; i++, element += this.size) {
      const exponent = this.library.exponentOf(element);
      const top = ((element + this.size) >> 2) - 1;
      const leading = (words[top] >>> 0) + (words[top - 1] >>> 0) / 2 ** 32;
      if (exponent > INFINITE_EXPONENT) out[i] = exponent - 1 + Math.log2(leading / 2 ** 31);
      else out[i] = exponent === NAN_EXPONENT ? NaN : exponent === ZERO_EXPONENT ? -Infinity : Infinity;
    }
    return out;
  }

  private decimalOf(element: number, digits: number, buffer: number): string {
    const { gmp } = this.library;
    if (this.isZero(element)) return digits > 1 ? `0.${'0'.repeat(digits - 1)}e+0` : '0e+0';
    if (this.library.exponentOf(element) <= INFINITE_EXPONENT) return String(gmp.mpfr_get_d(element, NEAREST));
    const start = gmp.mpfr_get_str(buffer + 4, buffer, 10, digits, element, NEAREST);
    const whole = this.library.signOf(element) < 0 ? 2 : 1;
    const text = decoder.decode(gmp.mem.subarray(start, start + whole + digits - 1));
    const power = this.library.words[buffer >> 2] - 1;
    return `${text.slice(0, whole)}${digits > 1 ? '.' : ''}${text.slice(whole)}e${power < 0 ? '' : '+'}${power}`;
  }

  toDecimals({ address, length }: Vector, digits: number): string[] {
    const mark = this.heap.mark();
    const buffer = this.heap.allocate(digits + 16);
    const decimals = Array.from({ length }, (_, i) => this.decimalOf(address + i * this.size, digits, buffer));
    this.heap.release(mark);
    return decimals;
  }

  pack({ address, length }: Vector): PackedLimbs {
    const limbs = limbsOf(this.bits);
    const packed = new Int32Array(length * (limbs + 2));
    const { words } = this.library;
    for (let i = 0, from = address >> 2, to = 0; i < length; i++, from += HEADER_WORDS + limbs, to += limbs + 2) {
      packed[to] = words[from + SIGN];
      packed[to + 1] = words[from + SIGN + 1];
      // Zero, NaN and infinities leave stale limbs behind.
      if (packed[to + 1] <= INFINITE_EXPONENT) continue;
      for (let limb = 0; limb < limbs; limb++) packed[to + 2 + limb] = words[from + HEADER_WORDS + limb];
    }
    return { length, limbs, words: packed };
  }

  private unpackLimbs(out: number, { length, limbs, words: packed }: PackedLimbs): void {
    const mark = this.heap.mark();
    const exact = this.library.prepare(this.heap.allocate(sizeOf(32 * limbs)), 32 * limbs);
    for (let i = 0, from = 0, to = exact >> 2; i < length; i++, from += limbs + 2) {
      const { words } = this.library;
      words[to + SIGN] = packed[from];
      words[to + SIGN + 1] = packed[from + 1];
      for (let limb = 0; limb < limbs; limb++) words[to + HEADER_WORDS + limb] = packed[from + 2 + limb];
      this.kernels.copy(out + i * this.size, exact, 0, 1);
    }
    this.heap.release(mark);
  }

  unpack(out: number, packed: PackedNumbers): void {
    if ('limbs' in packed) return this.unpackLimbs(out, packed);
    const { length, parts, values } = packed;
    if (parts === 1) return this.write(out, values);
    for (let i = 0; i < length; i++) {
      const [high, low] = [this.stage(0, values[2 * i]), this.stage(1, values[2 * i + 1])];
      this.library.gmp.mpfr_add(this.kernels.output(out, i), high, low, NEAREST);
    }
  }
}

/** Loads the library, and gives a maker of backends at any precision. */
export async function loadMpfr(allowFused = true): Promise<(bits: number) => Backend> {
  const library = await loadLibrary();
  const longModule = startLongModule(allowFused);
  return (bits) => new MpfrBackend(library, longModule, bits);
}
