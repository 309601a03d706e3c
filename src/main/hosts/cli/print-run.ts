import type { Run } from '../../../shared/api/runs';
import type { Project } from '../../project/project';
import { printJson, type RowSource } from './print-json';

export const OUTPUT_OPTIONS = {
  json: { help: 'print JSON with every digit, not a table' },
  weights: { help: 'give the points and weights of every row of a sweep' },
} as const;

/** Prints what is stored, so that `run` and `show` cannot differ. `withWeights` replaces the stored rows. */
export async function printRun(project: Project, run: Run, json = false, withWeights?: RowSource): Promise<void> {
  const rows = withWeights ?? project.rows.all(run.id, { lists: true });
  if (json) return printJson(run.seconds, rows);
  const { printTable } = await import('./print-table');
  const asRules = withWeights || run.weights || (!run.experiment.sweep && run.rowCount === 1);
  return printTable(project, run, asRules ? rows : undefined);
}
