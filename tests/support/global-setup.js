import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** Every test of the mathematics needs the WebAssembly kernels. The rest of the product is built on demand. */
export default function setup() {
  if (existsSync('scripts/build-wasm.js'))
    execFileSync(process.execPath, ['scripts/build-wasm.js'], { stdio: 'inherit' });
}
