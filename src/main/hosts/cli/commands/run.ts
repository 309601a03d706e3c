import { parse } from 'node:path';
import { WorkbenchError } from '../../../../core/messages';
import { isUnwritable } from '../../../project/faults';
import { Project } from '../../../project/project';
import { Pool, type Executor } from '../../../runs/pool';
import { prepare, type Prepared } from '../../../runs/prepare';
import { Scheduler } from '../../../runs/scheduler';
import { THREADS_OPTION, threadsOption } from '../arguments';
import { attend, verdictOf } from '../attend';
import { defineCommand, EXIT } from '../command';
import { OUTPUT_OPTIONS, printRun } from '../print-run';
import { readExperiment } from '../read-experiment';

/** About what it costs to start a worker. */
const SMALL_SECONDS = 0.03;

async function executorFor({ tasks }: Prepared, threads?: number): Promise<Executor> {
  const isSmall = tasks.length === 1 && !tasks[0].searched && tasks[0].seconds < SMALL_SECONDS;
  return isSmall ? (await import('../../../runs/this-thread')).thisThread : new Pool({ threads });
}

function openProject(path: string): Project {
  try {
    const project = Project.open(path, { create: true });
    const obstacle = project.obstacle();
    if (obstacle) throw obstacle;
    return project;
  } catch (error) {
    if (!isUnwritable(error)) throw error;
    throw new WorkbenchError(error.code, `${error.message} Give --project another place.`);
  }
}

export default defineCommand({
  summary: 'Run an experiment file; "-" reads it from standard input.',
  operands: ['FILE'],
  options: {
    project: { value: 'P', help: 'store the run in this project, creating it if need be' },
    ...OUTPUT_OPTIONS,
    threads: THREADS_OPTION,
  },
  async run([file], options) {
    const threads = threadsOption(options.threads);
    const prepared = prepare(await readExperiment(file));

    const executor = await executorFor(prepared, threads);
    const project = options.project ? openProject(options.project) : Project.temporary();
    const scheduler = new Scheduler(project, executor);
    try {
      const name = file === '-' ? undefined : parse(file).name;
      const { run, rescued } = await attend(scheduler, () =>
        scheduler.start(prepared, { name, weights: options.weights }),
      );
      executor.close();
      await printRun(scheduler.project, scheduler.project.runs.get(run.id), options.json);
      return verdictOf(scheduler.project, run) || (rescued ? EXIT.failed : EXIT.done);
    } finally {
      scheduler.close();
      executor.close();
      scheduler.project.close();
    }
  },
});
