import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Bundles a module of the product as its own build does, and gives the address to import. */
export async function bundle(name, source) {
  const outDir = join(ROOT, 'out/bench', name);
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'error',
    build: { ssr: source, outDir, target: 'node22', rolldownOptions: { output: { entryFileNames: 'index.js' } } },
  });
  return pathToFileURL(join(outDir, 'index.js')).href;
}
