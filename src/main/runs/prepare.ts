import type { Task } from '../../engine/jobs';
import { planExperiment } from '../../engine/plan';
import { validateExperiment } from '../../engine/validate';
import type { Shard } from '../../shared/api/runs';
import type { Experiment } from '../../shared/experiment';

/** A valid experiment with the tasks that one run of it holds. */
export interface Prepared {
  experiment: Experiment;
  tasks: Task[];
  shard?: Shard;
}

/** Deals the longest tasks first, each to the shard with the least work so far. It depends on the plan alone. */
export function tasksOfShard(tasks: Task[], { index, count }: Shard): Task[] {
  const loads = new Array<number>(Math.min(count, tasks.length)).fill(0);
  const share: Task[] = [];
  for (const task of tasks.toSorted((a, b) => b.seconds - a.seconds || a.id - b.id)) {
    const lightest = loads.reduce((best, load, shard) => (load < loads[best] ? shard : best), 0);
    loads[lightest] += task.seconds;
    if (lightest === index - 1) share.push(task);
  }
  return share.sort((a, b) => a.id - b.id);
}

/** Throws an InputError. Stored experiments pass through here too, since a project may come from anyone. */
export function prepare(json: unknown, shard?: Shard): Prepared {
  const experiment = validateExperiment(json);
  const { tasks } = planExperiment(experiment);
  return { experiment, tasks: shard ? tasksOfShard(tasks, shard) : tasks, shard };
}
