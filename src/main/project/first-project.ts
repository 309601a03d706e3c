import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, WorkbenchError } from '../../core/messages';
import type { Preferences } from '../preferences';
import { explainWriteFault } from './faults';
import { Project } from './project';

/** The project of a launch that names none: the last one used, or else the user's default project. */
export function openFirstProject({ recent, folder }: Preferences, warn: (message: string) => void): Project {
  try {
    if (recent.length > 0 && existsSync(recent[0])) return Project.open(recent[0]);
  } catch (error) {
    if (!(error instanceof WorkbenchError)) throw error;
    warn(error.message);
  }
  for (let copy = 1; ; copy++) {
    const path = join(folder, copy === 1 ? 'My project.bqw' : `My project ${copy}.bqw`);
    try {
      mkdirSync(folder, { recursive: true });
      return Project.open(path, { create: true });
    } catch (error) {
      // A default project that is refused stays as it is, and the next name is taken.
      if (!(error instanceof InputError && existsSync(path))) throw explainWriteFault(error, path);
      if (path !== recent[0]) warn(error.message);
    }
  }
}
