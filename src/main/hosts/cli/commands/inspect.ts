import { InputError } from '../../../../core/messages';
import { expandSweep } from '../../../../engine/sweep';
import { validateExperiment } from '../../../../engine/validate';
import type { InspectionRequest } from '../../../../shared/analysis';
import type { RuleView } from '../../../../shared/api/runs';
import { countOf } from '../../../../shared/format';
import { Project } from '../../../project/project';
import { inspectRow, previewRule } from '../../../runs/inspect';
import { Pool } from '../../../runs/pool';
import { integerOption, THREADS_OPTION, threadsOption } from '../arguments';
import { defineCommand } from '../command';
import { print, tell } from '../output';
import { printInspection } from '../print-inspection';
import { readExperiment } from '../read-experiment';

function rowIndex(experiment: unknown, row: string | undefined): number {
  const { rowCount } = expandSweep(validateExperiment(experiment));
  if (row === undefined && rowCount > 1) tell(`This is the first of ${countOf(rowCount, 'row')}; --row picks another.`);
  return integerOption('--row', row ?? '1', 1, rowCount) - 1;
}

async function inspectStored(
  path: string,
  options: { run?: string; row?: string },
  parts: InspectionRequest,
  pool: Pool,
): Promise<RuleView> {
  const project = Project.open(path);
  try {
    const { id, experiment } = project.runs.chosen(options.run);
    return await inspectRow(project, { id, index: rowIndex(experiment, options.row), parts }, pool.runner());
  } finally {
    project.close();
  }
}

export default defineCommand({
  summary: "Show one rule's diagnostics and theory checks, from an experiment file or a .bqw project.",
  operands: ['FILE'],
  options: {
    run: { value: 'ID', help: "the project's run; the latest by default" },
    row: { value: 'I', help: 'the row, counted from 1; the first by default' },
    json: { help: 'print JSON, with the points, the weights and the residuals' },
    curves: { help: 'add the kernel mean, the cardinal functions and the posterior to the JSON; on a line' },
    threads: THREADS_OPTION,
  },
  async run([file], options) {
    if (options.curves && !options.json) throw new InputError('--curves', 'it needs --json.');
    const parts = { theory: true, diagnostics: true, curves: options.curves };
    const pool = new Pool({ threads: threadsOption(options.threads) });
    try {
      const stored = /\.bqw$/i.test(file) || options.run !== undefined;
      const experiment = stored ? undefined : await readExperiment(file);
      const view = stored
        ? await inspectStored(file, options, parts, pool)
        : await previewRule(experiment, parts, pool.runner(), rowIndex(experiment, options.row));
      await (options.json ? print(`${JSON.stringify(view)}\n`) : printInspection(view));
    } finally {
      pool.close();
    }
  },
});
