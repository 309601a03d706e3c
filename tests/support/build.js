import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './folders.js';

const builds = new Map();

/** Brings a part of the product up to date. The build script skips a part that is, and lets one caller build it. */
export function ensureBuilt(part) {
  if (!builds.has(part))
    builds.set(part, promisify(execFile)(process.execPath, [join(ROOT, 'scripts/build.js'), part]));
  return builds.get(part);
}
