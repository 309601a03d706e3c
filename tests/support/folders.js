import { mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** A test run has one parent for all temporary folders, and removes it at the end; a script does so on exit. */
function parentFolder() {
  if (!process.env.BQW_TEST_FOLDER) {
    const folder = (process.env.BQW_TEST_FOLDER = mkdtempSync(join(tmpdir(), 'bqw-')));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  }
  return process.env.BQW_TEST_FOLDER;
}

export function temporaryFolder() {
  return realpathSync(mkdtempSync(join(parentFolder(), 'test-')));
}

/** Takes a folder away in one step. Deleted file by file, it may gain a journal from a process that is saving in it. */
export function removeFolder(folder) {
  const aside = join(temporaryFolder(), 'removed');
  renameSync(folder, aside);
  rmSync(aside, { recursive: true, maxRetries: 9 });
}

/** Writes an experiment file, and gives its path. */
export function experimentFile(experiment, folder = temporaryFolder()) {
  const path = join(folder, 'experiment.json');
  writeFileSync(path, JSON.stringify(experiment));
  return path;
}
