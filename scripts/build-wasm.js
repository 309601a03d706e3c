// Compiles the AssemblyScript kernels into src/core/arithmetic/generated/, unless that is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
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
    join(scripts, 'wasm-constants.js'),
    join(scripts, '../node_modules/assemblyscript/package.json'),
  ];
  return createHash('sha256').update(inputs.map(read).join('\0')).digest('hex').slice(0, 20);
}

function readSource(name, constants) {
  if (name === 'constants.ts') return constants;
  // TypeScript's linter and formatter refuse decorators on functions, so the sources keep them in comments.
  return existsSync(join(sources, name)) ? read(join(sources, name)).replace(/^\/\/ @inline/gm, '@inline') : null;
}

async function compile(entry, variant) {
  const { default: asc } = await import('assemblyscript/asc');
  const constants = (await import('./wasm-constants.js')).constantsSource(variant);
  const features = variant.fused ? 'simd,relaxed-simd' : 'simd';
  const options = ['--outFile', 'out.wasm', '-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
  let binary;
  const { error, stderr } = await asc.main([entry, ...options, '--enable', features], {
    readFile: (path) => readSource(basename(path), constants),
    writeFile: (_, contents) => (binary = contents),
    listFiles: () => [],
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

async function declaration(name, entry, wide) {
  const [fused, plain] = [await compile(entry, { wide, fused: true }), await compile(entry, { wide, fused: false })];
  return `export const ${name}: Record<'fused' | 'plain', string> = ${JSON.stringify({ fused, plain })};\n`;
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
      await declaration('double', 'index.ts', false),
      await declaration('doubleDouble', 'index.ts', true),
    ];
    writeWhole(cached, header + modules.join(''));
  }
  writeWhole(output, read(cached));
}
