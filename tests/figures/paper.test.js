import { readFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { runExperiment } from '../../src/engine';
import { buildFigure } from '../../src/main/figures/build';
import { dashboardOf } from '../../src/main/figures/dashboard';
import { plainText } from '../../src/shared/figures/label';
import { madeUpProject, ofType } from './stored.js';

const { project, source, addRun } = madeUpProject();
afterAll(() => project.close());

/** The first figure of a bundled experiment, really computed, on fewer rows. */
async function firstFigure(file, counts, changes = {}) {
  const bundled = JSON.parse(
    readFileSync(new URL(`../../resources/experiments/${file}.json`, import.meta.url), 'utf8'),
  );
  const experiment = { ...bundled, sweep: { ...bundled.sweep, 'design.n': counts }, ...changes };
  const rows = await runExperiment(experiment);
  const runIds = [addRun(experiment, (_, index) => rows[index])];
  const [spec] = dashboardOf(project, runIds).figures;
  return { rows, ...(await buildFigure(source, { runIds, spec })).figure };
}

const curvesOf = ({ marks }) => Object.fromEntries(ofType(marks, 'line').map(({ label, y }) => [plainText(label), y]));

it('figure 2 gives the true sum, and labels that add up to the caption’s', async () => {
  const { panels } = await firstFigure('optimal-points-in-the-plane', [6, 11]);
  const labelSums = panels.map(({ marks }) => marks[0].texts.reduce((sum, text) => sum + Number(text), 0));
  expect(panels.map(({ marks }) => marks.map(({ label }) => label))).toEqual([
    ['positive weight'],
    ['positive weight'],
  ]);
  expect(panels.map(({ title }) => plainText(title))).toEqual([
    expect.stringContaining('0.9324'),
    expect.stringContaining('0.9815'),
  ]);
  expect(labelSums).toEqual([expect.closeTo(0.91, 9), expect.closeTo(0.978, 9)]);
});

it('figure 3 has the mean within its range, above one half', async () => {
  const [{ marks }] = (await firstFigure('share-of-positive-weights', [30, 60], { repeats: 5 })).panels;
  const [[{ y }], [{ lower, upper }]] = [ofType(marks, 'line'), ofType(marks, 'band')];
  expect(y.map((mean, at) => 0.5 <= lower[at] && lower[at] < mean && mean < upper[at])).toEqual([true, true]);
});

it('figure 4 climbs where binary64 levels off', async () => {
  const curves = curvesOf((await firstFigure('runge-phenomenon', [10, 20, 40])).panels[0]);
  expect(Object.keys(curves)).toHaveLength(6);
  expect(curves['ℓ = 0.5, true value']).toEqual(
    [9.87, 2867, 9.05e8].map((value) => expect.closeTo(Math.log10(value), 3)),
  );
  expect(curves['ℓ = 0.5, binary64'][2]).toBeLessThan(6);
});

it('figure 5 sets the worst repeat beside the scaled bound', async () => {
  const { rows, panels } = await firstFigure('matern-stability-on-random-points', [10, 20, 40], { repeats: 4 });
  const worst = Math.max(...rows.map(({ stability }) => stability));
  expect(Object.keys(curvesOf(panels[0]))).toEqual(['random', 'equispaced']);
  expect(Object.keys(curvesOf(panels[1]))).toEqual(['worst of 4 repeats', expect.stringContaining('(h/q)^1.5 h^0.5')]);
  for (const heights of Object.values(curvesOf(panels[1]))) expect(Math.max(...heights)).toBeCloseTo(worst, 8);
  expect(rows.filter(({ at, positive, n }) => at.design.type === 'equispaced' && positive < n)).toEqual([]);
});
