/** What every module of assembly/ exports. */
export interface ModuleExports {
  memory: WebAssembly.Memory;
  heapStart(): number;
  fuses(epsilon: number): number;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * The fused build where it is allowed and sound, else the plain one. An engine may lack relaxed SIMD, or round its
 * multiply-add twice, which would silently halve the digits of double-double products.
 */
export function instantiate<Exports extends ModuleExports>(
  { fused, plain }: Record<'fused' | 'plain', string>,
  allowFused: boolean,
  imports: WebAssembly.Imports = {},
): Exports {
  const start = (bytes: Uint8Array<ArrayBuffer>): Exports =>
    ({ ...new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports }) as unknown as Exports;
  const bytes = allowFused ? decode(fused) : undefined;
  const wasm = bytes && WebAssembly.validate(bytes) ? start(bytes) : undefined;
  return wasm?.fuses(2 ** -30) ? wasm : start(decode(plain));
}
