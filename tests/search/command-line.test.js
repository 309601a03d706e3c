import { expect, test } from 'vitest';
import { runRows } from '../support/cli.js';
import { gaussian, normal } from './support.js';

test('the same seed gives the same rows on one thread and on three', async () => {
  const design = [
    { type: 'optimal', n: 9, restarts: 8 },
    { type: 'greedy', n: 9 },
    { type: 'adversarial', n: 3, restarts: 4 },
  ];
  const experiment = { kernel: gaussian(1), measure: normal(2), design: design[0], sweep: { design }, seed: 3 };
  const rows = await runRows(experiment, '--threads', '1');
  expect(rows.map(({ search }) => search.kind)).toEqual(['optimal', 'greedy', 'adversarial']);
  expect(await runRows(experiment, '--threads', '3')).toEqual(rows);
});
