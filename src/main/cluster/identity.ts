import { DESCRIPTIVE_FIELDS } from '../../engine/settings';
import type { Run, Shard } from '../../shared/api/runs';
import type { Experiment } from '../../shared/experiment';
import { VERSION } from '../paths';
import type { Project } from '../project/project';

const NO_BEARING = new Set([...DESCRIPTIVE_FIELDS.map(({ name }) => name), 'figures']);

function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The first field in which two experiments would give different rows. The order of a sweep's paths is the rows'. */
export function firstDifference(left: Experiment, right: Experiment): string | undefined {
  const textOf = (experiment: Experiment, field: string): string =>
    JSON.stringify(
      field === 'sweep' ? Object.entries(experiment.sweep ?? {}) : experiment[field as keyof Experiment],
      inOrder,
    );
  return Object.keys({ ...left, ...right }).find(
    (field) => !NO_BEARING.has(field) && textOf(left, field) !== textOf(right, field),
  );
}

type Work = Pick<Run, 'experiment' | 'weights'> & { shard?: Shard; version?: string };

/** The runs of a project that are this very work, whether or not they finished. */
export function runsOf(project: Project, { experiment, weights, shard, version = VERSION }: Work): Run[] {
  return project.runs
    .list()
    .filter((run) => run.shard?.index === shard?.index && run.shard?.count === shard?.count)
    .map(({ id }) => project.runs.get(id))
    .filter(
      (run) => run.weights === weights && run.version === version && !firstDifference(run.experiment, experiment),
    );
}
