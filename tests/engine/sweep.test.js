import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../src/engine';
import { checkExperiment, describeCatalogue, kernelProfile } from '../../src/engine/describe';
import { planExperiment } from '../../src/engine/plan';
import { runJob } from '../../src/engine/run-job';
import { expandSweep, singleExperiment } from '../../src/engine/sweep';
import { gaussian, matern, normal, UNIT } from '../rule/problems.js';

const base = { kernel: gaussian(0.5), measure: UNIT, design: { type: 'random', n: 5 } };
const valuesOf = (path, source) => expandSweep({ ...base, sweep: { [path]: source } }).axes[0].values;

describe('ranges', () => {
  test.each([
    ['design.n', { from: 2, to: 5 }, [2, 3, 4, 5]],
    ['design.n', { from: 9, to: 2, step: -3 }, [9, 6, 3]],
    ['jitter', { from: 0, to: 0.3, step: 0.1 }, [0, 0.1, 0.2, 0.3]],
    ['jitter', { from: '0.1', to: '0.3', step: '0.1' }, ['0.1', '0.2', '0.3']],
    ['jitter', { from: 0, to: 1, count: 5 }, [0, 0.25, 0.5, 0.75, 1]],
    ['jitter', { from: 1e-9, to: 1e-3, count: 3, scale: 'log' }, [1e-9, 1e-6, 1e-3]],
    ['jitter', { from: '1e-900', to: '1e-500', count: 3, scale: 'log' }, ['1e-900', '1e-700', '1e-500']],
    ['kernel.lengthscale', { from: 1, to: 16, count: 5, scale: 'log' }, [1, 2, 4, 8, 16]],
    ['design.n', { from: 1, to: 4, count: 7, scale: 'log' }, [1, 2, 3, 4]],
  ])('%s over %j', (path, source, values) => expect(valuesOf(path, source)).toEqual(values));
});

describe('a sweep', () => {
  test('runs every combination, the last path fastest, then the repeats', async () => {
    const rows = await runExperiment({
      ...base,
      sweep: { 'design.n': [3, 2], 'kernel.lengthscale': [1, 2] },
      repeats: 2,
    });
    const order = rows.map(({ at, repeat, n }) => [n, at['kernel.lengthscale'], repeat].join(''));
    expect(order).toEqual(['310', '311', '320', '321', '210', '211', '220', '221']);
    expect(rows[0].weights).toBeUndefined();
  });

  test('puts in a whole design before a field inside it, and reaches into lists and words', () => {
    const sweep = { 'design.n': [7], design: [{ type: 'sobol' }], 'measure.upper.0': [3], 'mean.degree': [1] };
    expect(singleExperiment(expandSweep({ ...base, sweep }).setupAt(0))).toEqual({
      kernel: base.kernel,
      measure: { ...UNIT, upper: [3] },
      design: { type: 'sobol', n: 7 },
      mean: { degree: 1 },
    });
  });

  test('keeps the points while the kernel changes, and draws anew for each repeat', async () => {
    const rows = await runExperiment(
      { ...base, sweep: { kernel: [gaussian(1), matern(1.5, 1)] }, repeats: 2 },
      { weights: true },
    );
    expect(rows[2].points).toEqual(rows[0].points);
    expect(rows[1].points).not.toEqual(rows[0].points);
  });

  test('of a nested design gives prefixes, in whatever order n is listed', async () => {
    const sizes = [9, 12, 10, 11, 8, 7, 13];
    const rows = await runExperiment({ ...base, measure: normal(2), sweep: { 'design.n': sizes } }, { weights: true });
    rows.forEach((row, i) => expect(row.points).toEqual(rows.at(-1).points.slice(0, sizes[i])));
  });

  test('fails a row that makes no sense, and runs the others', async () => {
    const rows = await runExperiment({ ...base, kernel: { type: 'hardy' }, sweep: { 'kernel.radius': [0.5, 2] } });
    expect(rows[0]).toMatchObject({ at: { 'kernel.radius': 0.5 }, error: { code: 'bad-input' } });
    expect(rows[0].variance).toBeUndefined();
    expect(rows[1].n).toBe(5);
  });

  test('repeats a design that draws nothing', async () => {
    const rows = await runExperiment({ ...base, design: { type: 'equispaced', n: 4 }, repeats: 3 });
    expect(rows).toEqual([0, 1, 2].map((repeat) => ({ ...rows[0], repeat })));
  });
});

describe('a plan', () => {
  const runge = { ...base, design: { type: 'equispaced' }, sweep: { 'design.n': { from: 2, to: 40 } } };

  test('has every row once', () => {
    const { rowCount, tasks } = planExperiment({
      ...base,
      repeats: 3,
      sweep: { 'design.n': { from: 1, to: 30 }, 'design.nested': [true, false] },
    });
    expect(tasks.flatMap(({ rows }) => rows).sort((x, y) => x - y)).toEqual([...Array(rowCount).keys()]);
    expect(rowCount).toBe(180);
  });

  test('splits a single curve, so that every core has work', () => {
    expect(planExperiment({ ...runge, sweep: { 'design.n': { from: 2, to: 100 } } }).tasks.length).toBeGreaterThan(16);
  });

  test('gives the same rows in any order of its tasks', async () => {
    const rows = [];
    for (const task of planExperiment(runge).tasks.toReversed()) {
      const job = { kind: 'rows', experiment: runge, rows: task.rows, weights: true };
      await runJob(structuredClone(job), (event) => event.rows.forEach(({ index, row }) => (rows[index] = row)));
    }
    expect(rows).toEqual(await runExperiment(runge, { weights: true }));
  });
});

describe('for the form', () => {
  test('choices that do not apply come with the reason', () => {
    const { kernels, designs } = describeCatalogue({ ...base, measure: normal(2) });
    const reason = (choices, type) => choices.find((choice) => choice.type === type).unavailable;
    expect(reason(kernels, 'brownian')).toMatch(/Brownian|brownian/);
    expect(reason(designs, 'gauss')).toMatch(/one-dimensional/);
    expect(reason(designs, 'sobol')).toBeUndefined();
  });

  test('an invalid draft still has a catalogue and a kernel profile', () => {
    for (const draft of [null, { kernel: 3, measure: { type: 'uniform' }, sweep: 7 }]) {
      expect(describeCatalogue(draft).kernels.length).toBeGreaterThan(6);
      expect(Math.max(...kernelProfile(draft).k)).toBeCloseTo(1, 12);
      expect(checkExperiment(draft).ok).toBe(false);
    }
  });

  test('a check counts the rows', () => {
    expect(checkExperiment({ ...base, repeats: 4, sweep: { seed: [1, 2, 3] } })).toMatchObject({
      ok: true,
      rowCount: 12,
      dimension: 1,
    });
  });
});
