import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { RunSummary } from '../../../shared/api/runs';
import { dataFolder } from '../../paths';
import type { Project } from '../../project/project';
import type { Scheduler } from '../../runs/scheduler';
import { EXIT } from './command';
import { tell } from './output';
import { ProgressLine } from './progress-line';
import { onStopSignal } from './signals';

/** When the project cannot be saved, the run goes on in a copy in the user's own folder. */
function rescue(scheduler: Scheduler, fault: Error): void {
  const { project } = scheduler;
  const folder = join(dataFolder(), 'rescued');
  const path = join(folder, `${basename(project.path, '.bqw') || 'run'}-${Date.now()}.bqw`);
  try {
    mkdirSync(folder, { recursive: true });
    scheduler.moveTo(project.saveAs(path));
  } catch {
    const advice = 'The rows saved before are kept: make room or copy the project elsewhere, then use "bqw resume".';
    throw project.path ? new Error(`${fault.message} ${advice}`) : fault;
  }
  project.close();
  tell(`bqw: ${fault.message} The run goes on in a copy: ${path}`);
}

/** Waits for a run of this process with its progress shown. Ctrl-C interrupts it; a second one does not wait. */
export async function attend(scheduler: Scheduler, id: number): Promise<{ rescued: boolean }> {
  const line = new ProgressLine(scheduler.project.runs.summary(id).rowCount);
  let [interrupted, rescued] = [false, false];
  const stopListening = onStopSignal(() => {
    if (interrupted) process.exit(EXIT.failed);
    interrupted = true;
    void scheduler.stopAll('interrupted');
  });
  try {
    await new Promise((resolve, reject) => {
      scheduler.on('runProgress', (progress) => line.show(progress));
      scheduler.on('saveFault', (fault) => {
        if (!fault) return;
        line.clear();
        try {
          if (rescued) throw fault;
          rescue(scheduler, fault);
          rescued = true;
        } catch (error) {
          reject(error);
        }
      });
      scheduler.ended(id).then(resolve, reject);
    });
    return { rescued };
  } finally {
    scheduler.removeAllListeners();
    stopListening();
    line.clear();
  }
}

/** Says what went wrong with a run, if anything did, and gives the exit status for it. */
export function verdictOf(project: Project, { id, status, rowCount, rowsDone, rowsFailed }: RunSummary): number {
  if (status !== 'done' && status !== 'failed') {
    const resume = `"bqw resume ${project.path}${status === 'cancelled' ? ` --run ${id}` : ''}" finishes it.`;
    const advice = project.path && (status === 'cancelled' || status === 'interrupted') ? ` ${resume}` : '';
    tell(`bqw: run ${id} is ${status}, with ${rowsDone} of ${rowCount} rows.${advice}`);
    return EXIT.failed;
  }
  if (rowsFailed === 0) return EXIT.done;
  const { error } = project.rows.page(id, 0, 1, 'failed')[0].row;
  if (rowsFailed === rowCount && error?.code === 'bad-input') {
    tell(`bqw: ${error.message}`);
    return EXIT.badInput;
  }
  tell(`bqw: ${rowCount === 1 ? '' : `${rowsFailed} of ${rowCount} rows failed. The first: `}${error?.message}`);
  return EXIT.failed;
}
