// Installs the dependencies when any is missing or out of date. It runs before they exist, so it uses none.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const isComplete = Object.entries(packagesIn('package-lock.json')).every(
  ([path, { version, optional, devOptional }]) =>
    !path || optional || devOptional || installed[path]?.version === version,
);

function npm(...args) {
  const options = [
    '--global=false',
    '--include=dev',
    '--include=optional',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  return spawnSync(process.execPath, [process.env.npm_execpath, ...args, ...options], { stdio: 'inherit' }).status ?? 1;
}

if (!isComplete) {
  console.error('Installing the dependencies…');
  // `npm ci` empties node_modules, and with it the Node that may be running this script.
  const command = existsSync('node_modules') ? ['install', '--no-save'] : ['ci'];
  // Only `node` needs its script. SQLite comes built, but npm would run node-gyp for it, which wants a compiler.
  process.exitCode = npm(...command, '--ignore-scripts');
  if (process.exitCode === 0 && !existsSync('node_modules/node/bin')) npm('rebuild', 'node');
}
