import { longProducts } from '../generated/modules';
import { Arena } from '../simd/arena';
import { instantiate, type ModuleExports } from '../simd/instantiate';
import { HEADER_WORDS, type Library, limbsOf, SIGN } from './library';

interface LongExports extends ModuleExports {
  configure(bits: number, recordWords: number, scratch: number): number;
  wordsOffset(): number;
  compactBytes(): number;
  paddedBytes(): number;
  split(compact: number, padded: number): void;
  innerProduct(row: number, step: number, x: number, n: number): void;
}

/** The module of assembly/long.ts with its memory, which every precision shares. */
export interface LongModule {
  wasm: LongExports;
  arena: Arena;
}

export function startLongModule(allowFused: boolean): LongModule {
  const wasm = instantiate<LongExports>(longProducts, allowFused);
  return { wasm, arena: new Arena(wasm.memory, wasm.heapStart(), 1) };
}

/** A matrix and a vector copied out of MPFR, between which inner products are fast. */
export class LongProducts {
  private readonly limbs: number;
  /** Words in a sum: one of the library's limbs more than in an element. */
  private readonly sumLimbs: number;
  private readonly total: number;
  private record = 0;
  private recordWords = 0;
  private matrix = 0;
  private vector = 0;
  private compactBytes = 0;
  private paddedBytes = 0;

  constructor(
    private readonly library: Library,
    private readonly module: LongModule,
    private readonly bits: number,
  ) {
    this.limbs = limbsOf(bits);
    this.sumLimbs = this.limbs + 2;
    this.total = library.register(32 * this.sumLimbs);
  }

  /** Runs the body with room for a matrix of so many cells and a vector of this length. */
  withRoom<Result>(cells: number, length: number, body: () => Result): Result {
    const { wasm, arena } = this.module;
    const start = arena.mark();
    try {
      arena.allocate(wasm.configure(this.bits, this.sumLimbs, start));
      this.record = start >>> 2;
      this.recordWords = (start + wasm.wordsOffset()) >>> 2;
      this.compactBytes = wasm.compactBytes();
      this.paddedBytes = wasm.paddedBytes();
      this.vector = arena.allocate(length * this.paddedBytes);
      arena.integers.fill(0, start >>> 2, arena.mark() >>> 2);
      this.matrix = arena.allocate(cells * this.compactBytes);
      return body();
    } finally {
      arena.release(start);
    }
  }

  /** Copies an element to a cell of the matrix and a place in the vector; −1 skips either. */
  store(element: number, cell: number, place: number): void {
    const { words } = this.library;
    const { integers } = this.module.arena;
    const { record, recordWords, limbs } = this;
    const from = element >> 2;
    integers[record] = words[from + SIGN];
    integers[record + 1] = words[from + SIGN + 1];
    integers[recordWords] = integers[recordWords + 1] = 0;
    for (let limb = 0; limb < limbs; limb++) integers[recordWords + 2 + limb] = words[from + HEADER_WORDS + limb];
    this.module.wasm.split(
      cell < 0 ? 0 : this.matrix + cell * this.compactBytes,
      place < 0 ? 0 : this.vector + place * this.paddedBytes,
    );
  }

  /** Σ matrix[cell + k·step]·vector[place + k] over k < n, in an element that the next sum overwrites. */
  innerProduct(cell: number, step: number, place: number, n: number): number {
    const { compactBytes, record, recordWords, sumLimbs, total } = this;
    const row = this.matrix + cell * compactBytes;
    this.module.wasm.innerProduct(row, step * compactBytes, this.vector + place * this.paddedBytes, n);
    const { words } = this.library;
    const { integers } = this.module.arena;
    const to = total >> 2;
    words[to + SIGN] = integers[record];
    words[to + SIGN + 1] = integers[record + 1];
    for (let limb = 0; limb < sumLimbs; limb++) words[to + HEADER_WORDS + limb] = integers[recordWords + limb];
    return total;
  }
}
