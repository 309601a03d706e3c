import type { DenseKernels, Kernels } from '../backend';
import * as builds from '../generated/modules';
import { reduceAngle } from './large-angle';

export interface SimdExports extends Kernels, DenseKernels {
  memory: WebAssembly.Memory;
  heapStart(): number;
  fuses(epsilon: number): number;
  log2Abs(out: number, x: number, n: number): void;
  gather(out: number, x: number, limit: number, indices: number, n: number): number;
  scatter(out: number, x: number, limit: number, indices: number, n: number): number;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function start(bytes: Uint8Array<ArrayBuffer>): SimdExports {
  const reduceLargeAngle = (high: number, low: number, address: number): number => {
    const { remainder, quarterTurns } = reduceAngle(high, low);
    new Float64Array(wasm.memory.buffer, address, 2).set(remainder);
    return quarterTurns;
  };
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { angles: { reduceLargeAngle } });
  const wasm = { ...instance.exports } as unknown as SimdExports;
  return wasm;
}

/**
 * The fused build where it is allowed and sound, else the plain one. An engine may lack relaxed SIMD, or round its
 * multiply-add twice, which would silently halve the digits of double-double products.
 */
export function instantiate(parts: 1 | 2, allowFused: boolean): SimdExports {
  const { fused, plain } = parts === 1 ? builds.double : builds.doubleDouble;
  const bytes = allowFused ? decode(fused) : undefined;
  const wasm = bytes && WebAssembly.validate(bytes) ? start(bytes) : undefined;
  return wasm?.fuses(2 ** -30) ? wasm : start(decode(plain));
}
