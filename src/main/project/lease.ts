import Sqlite from 'better-sqlite3';
import { existsSync, rmSync } from 'node:fs';
import { isBusy } from './faults';

/*
 * The process that works on a run holds a lock on an empty file beside the project. The operating system drops the
 * lock when the process dies, so no clock, process id or host name is involved. Node cannot lock files; SQLite can.
 */

export interface Lease {
  run: number;
  release(): void;
}

const fileOf = (project: string, run: number): string => `${project}-run${run}.lock`;

export function isLeased(project: string, run: number): boolean {
  const file = fileOf(project, run);
  if (!existsSync(file)) return false;
  let probe: Sqlite.Database | undefined;
  try {
    probe = new Sqlite(file, { readonly: true, fileMustExist: true, timeout: 0 });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    probe?.close();
  }
}

/** To be called under the project's write lock, once `isLeased` has said no. */
export function takeLease(project: string, run: number): Lease {
  const file = fileOf(project, run);
  const remove = (): void => {
    try {
      rmSync(file, { force: true });
    } catch {
      // A file that nobody locks does no harm.
    }
  };
  remove();
  const lock = new Sqlite(file);
  lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  return {
    run,
    release() {
      // Removed while still locked, lest it be the next holder's file by then. Windows cannot remove an open file.
      if (process.platform !== 'win32') remove();
      lock.close();
      if (process.platform === 'win32') remove();
    },
  };
}
