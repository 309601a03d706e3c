import { expandSweep } from '../../src/engine/sweep';
import { buildFigure } from '../../src/main/figures/build';
import { Project } from '../../src/main/project/project';
import { thisThread } from '../../src/main/runs/this-thread';
import { plainText } from '../../src/shared/figures/label';
import { SMALL_RULE } from '../support/experiments.js';

/** A project of runs with made-up rows, so that what a figure must show is known in advance. */
export function madeUpProject() {
  const project = Project.temporary();
  const source = { project, withWorkers: (work) => work(thisThread.runner()) };

  /** `columnsOf(setup, index)` gives a row's numbers, or undefined for one that has not arrived. */
  function addRows(id, columnsOf) {
    const sweep = expandSweep(project.runs.get(id).experiment);
    const rows = Array.from({ length: sweep.rowCount }, (_, index) => {
      const setup = sweep.setupAt(index);
      const columns = columnsOf(setup, index);
      const numbers = columns?.error ? {} : { n: setup.design.n, digits: 12 };
      return (
        columns && { index, state: 0, row: { at: setup.at, repeat: setup.repeat, notices: [], ...numbers, ...columns } }
      );
    });
    project.rows.add(id, rows.filter(Boolean));
    if (rows.every(Boolean)) project.runs.setStatus(id, 'done');
  }

  function addRun(changes, columnsOf) {
    const experiment = { ...SMALL_RULE, ...changes };
    const { rowCount } = expandSweep(experiment);
    const id = project.runs.create({ experiment, name: experiment.name, description: '', rowCount, weights: false });
    addRows(id, columnsOf);
    return id;
  }

  async function draw(runIds, panel, zooms) {
    const spec = { name: 'Test', panels: [{ type: 'curves', x: 'n', y: 'variance', ...panel }] };
    const { figure, table } = await buildFigure(source, { runIds: [runIds].flat(), spec }, zooms);
    return { ...figure, figure, table, marks: figure.panels[0].marks };
  }

  return { project, source, addRun, addRows, draw };
}

export const ofType = (marks, type) => marks.filter((mark) => mark.type === type && mark.x?.length > 0);
export const labelsOf = (marks) => marks.map(({ label }) => plainText(label ?? ''));
export const counts = (from, to) => ({ 'design.n': { from, to } });
