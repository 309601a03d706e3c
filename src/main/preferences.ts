import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from './atomic-file';

const RECENT_PROJECTS = 10;

interface Stored {
  recent: string[];
  values: Record<string, unknown>;
}

/** What is kept for the user across projects. The file is read each time, since several processes may share it. */
export class Preferences {
  private readonly path: string;
  /** Stands in for a file that cannot be written. */
  private unsaved?: Stored;

  constructor(readonly folder: string) {
    this.path = join(folder, 'preferences.json');
  }

  get recent(): string[] {
    return this.read().recent;
  }

  get values(): Record<string, unknown> {
    return this.read().values;
  }

  set(key: string, value: unknown): void {
    const { recent, values } = this.read();
    this.write({ recent, values: { ...values, [key]: value } });
  }

  noteOpened(project: string): void {
    const { recent, values } = this.read();
    this.write({ recent: [...new Set([project, ...recent])].slice(0, RECENT_PROJECTS), values });
  }

  private read(): Stored {
    try {
      const { recent, values } = this.unsaved ?? JSON.parse(readFileSync(this.path, 'utf8'));
      return { recent: recent.map(String), values: { ...values } };
    } catch {
      return { recent: [], values: {} };
    }
  }

  private write(stored: Stored): void {
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileAtomically(this.path, JSON.stringify(stored, null, 2));
      this.unsaved = undefined;
    } catch {
      this.unsaved = stored;
    }
  }
}
