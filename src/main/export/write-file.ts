import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { WorkbenchError } from '../../core/messages';
import { describeFileError } from '../file-errors';

/** Writes beside the target and renames, so that a failure leaves an existing file as it was. */
export async function writeFileAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomBytes(4).toString('hex')}.tmp`);
  try {
    // A rename would replace a pipe or a device, not write to it.
    if (existing && !existing.isFile()) return await writeFile(target, content);
    const file = await open(temporary, 'wx', existing?.mode);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new WorkbenchError('write-failed', `${path} could not be written: ${describeFileError(error)}.`);
  }
}
