import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';

/**
 * Has `write` make a file beside `path`, then moves it into place. A failure or a kill at any moment leaves `path`
 * either as it was or complete.
 */
export function replaceFile(
  path: string,
  write: (temporary: string) => void,
  move: (from: string, to: string) => void = renameSync,
): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.partial`;
  try {
    write(temporary);
    const descriptor = openSync(temporary, 'r+');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    move(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
