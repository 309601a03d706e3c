import { InputError } from '../../core/messages';
import type { JobRunner } from '../../engine/jobs';
import { expandSweep, singleExperiment } from '../../engine/sweep';
import { validateExperiment } from '../../engine/validate';
import type { InspectionRequest } from '../../shared/analysis';
import type { RuleView } from '../../shared/api/runs';
import type { Project } from '../project/project';
import { STOPPED_EARLY, withSearchRecord } from './best-so-far';

/** One row of a run with its points and weights: computed again from the seed, or from the points a search found. */
export async function inspectRow(
  project: Project,
  { id, index, parts }: { id: number; index: number; parts: InspectionRequest },
  run: JobRunner,
): Promise<RuleView> {
  const sweep = expandSweep(validateExperiment(project.runs.get(id).experiment));
  if (index >= sweep.rowCount) throw new InputError('index', `run ${id} has only ${sweep.rowCount} rows.`);
  const setup = sweep.setupAt(index);
  const stored = project.rows.get(id, index);
  const searched =
    stored?.search || stored?.notices.some(({ code }) => code === STOPPED_EARLY.code) ? stored : undefined;
  const view = await run({ kind: 'inspect', setup, request: parts, points: searched?.points });
  return {
    ...view,
    row: searched ? withSearchRecord(view.row, searched) : view.row,
    experiment: singleExperiment(setup),
  };
}

/** The first row of an experiment that is not stored. */
export async function previewRule(draft: unknown, parts: InspectionRequest, run: JobRunner): Promise<RuleView> {
  const setup = expandSweep(validateExperiment(draft)).setupAt(0);
  return { ...(await run({ kind: 'inspect', setup, request: parts })), experiment: singleExperiment(setup) };
}
