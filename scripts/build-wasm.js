// Compiles the AssemblyScript kernels into src/core/arithmetic/generated/, unless that is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const scripts = dirname(fileURLToPath(import.meta.url));
const sources = join(scripts, '../src/core/arithmetic/assembly');
const output = join(sources, '../generated/modules.ts');
const read = (path) => readFileSync(path, 'utf8');

function fingerprint() {
  const inputs = [
    ...readdirSync(sources)
      .sort()
      .map((name) => join(sources, name)),
    join(scripts, 'build-wasm.js'),
    join(scripts, 'compile-wasm.js'),
    join(scripts, 'wasm-constants.js'),
    join(scripts, '../node_modules/assemblyscript/package.json'),
  ];
  return createHash('sha256').update(inputs.map(read).join('\0')).digest('hex').slice(0, 20);
}

async function declaration(name, entry, wide = false) {
  const { compileWasm } = await import('./compile-wasm.js');
  const build = async (fused) =>
    (await compileWasm(`src/core/arithmetic/assembly/${entry}`, { wide, fused })).toString('base64');
  const builds = { fused: await build(true), plain: await build(false) };
  return `export const ${name}: Record<'fused' | 'plain', string> = ${JSON.stringify(builds)};\n`;
}

/** Builds may run side by side, so a file appears whole or not at all. */
function writeWhole(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

const stamp = fingerprint();
const header = `// Written by scripts/build-wasm.js from sources ${stamp}.\n`;
if (!existsSync(output) || !read(output).startsWith(header)) {
  // The cache spares a compilation on returning to an earlier branch.
  const cached = join(scripts, '../node_modules/.cache/bq-workbench', `${stamp}.ts`);
  if (!existsSync(cached)) {
    const modules = [
      await declaration('double', 'index.ts'),
      await declaration('doubleDouble', 'index.ts', true),
      await declaration('longProducts', 'long.ts'),
    ];
    writeWhole(cached, header + modules.join(''));
  }
  writeWhole(output, read(cached));
}
