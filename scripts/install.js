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

// Installing runs this script again, as part of `prepare`.
if (!isComplete && !process.env.BQW_INSTALLING) {
  // `npm ci` empties node_modules, and with it the Node that may be running this script.
  const command = existsSync('node_modules') ? ['install', '--no-save'] : ['ci'];
  const options = [
    '--global=false',
    '--include=dev',
    '--include=optional',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  console.error('Installing the dependencies…');
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...command, ...options], {
    stdio: 'inherit',
    env: { ...process.env, BQW_INSTALLING: '1' },
  });
  process.exit(status ?? 1);
}
