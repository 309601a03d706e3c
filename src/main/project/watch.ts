import type { RunSummary } from '../../shared/api/runs';
import type { Project } from './project';
import { isActive } from './run-store';

/** Notices what other processes do to the runs of an open project, their death included. */
export class RunWatcher {
  private revision?: number;
  private othersActive = true;
  private known?: string;

  constructor(private readonly project: Project) {}

  /** Whether the list of runs has changed since the last look, and the runs that others are running. */
  look(ownIds: number[]): { changed: boolean; running: RunSummary[] } {
    const { revision } = this.project;
    if (revision === this.revision && !this.othersActive) return { changed: false, running: [] };
    const runs = this.project.runs.list().filter(({ id }) => !ownIds.includes(id));
    const [before, now] = [this.known, JSON.stringify(runs)];
    this.revision = revision;
    this.known = now;
    this.othersActive = runs.some(({ status }) => isActive(status));
    return { changed: before !== undefined && before !== now, running: runs.filter((run) => run.status === 'running') };
  }
}
