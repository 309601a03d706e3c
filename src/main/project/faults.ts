import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, WorkbenchError } from '../../core/messages';

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code ?? '');

/** Another process holds the file just now; the same write may succeed in a moment. */
export const isBusy = (error: unknown): boolean => codeOf(error).startsWith('SQLITE_BUSY');

export const refusal = (path: string, reason: string): InputError =>
  new InputError(path, `${reason}. It was left unchanged.`);

export const damaged = (path: string): InputError => refusal(path, 'this project is truncated or damaged');

export const busy = (path: string): WorkbenchError =>
  new WorkbenchError('project-busy', `${path} is locked by another program. Try again when that has finished.`);

export const unwritable = (path: string, cause: string): WorkbenchError =>
  new WorkbenchError('unwritable', `Cannot save to ${path}: ${cause}.`);

export const isUnwritable = (error: unknown): error is WorkbenchError =>
  error instanceof WorkbenchError && error.code === 'unwritable';

export function vanished(path: string): WorkbenchError {
  return unwritable(path, existsSync(dirname(path)) ? 'the file has been moved or deleted' : 'its folder is not there');
}

/** Puts a failed write in the user's terms. Errors that are not about storage pass through. */
export function explainWriteFault(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (isBusy(error)) return busy(path);
  if (code.startsWith('SQLITE_CORRUPT')) return damaged(path);
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) return unwritable(path, 'the disk is full');
  // The file went before a write began, or its journal before the write ended.
  if (code === 'SQLITE_READONLY_DBMOVED' || code === 'SQLITE_IOERR_DELETE_NOENT') return vanished(path);
  if (/^(SQLITE_IOERR|EIO|EFBIG)/.test(code)) {
    return unwritable(path, 'the disk is full, over its quota or not answering');
  }
  if (/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS|ENOENT)/.test(code)) {
    return existsSync(dirname(path)) ? unwritable(path, 'the file or its folder is read-only') : vanished(path);
  }
  return error;
}
