import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Every test of the mathematics needs the WebAssembly kernels. The rest of the product is built on demand. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build-wasm.js'], { stdio: 'inherit' });
  const folder = (process.env.BQW_TEST_FOLDER = mkdtempSync(join(tmpdir(), 'bqw-')));
  process.env.BQW_DATA_DIR = join(folder, 'data');
  return () => rmSync(folder, { recursive: true, force: true });
}
