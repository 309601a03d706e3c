import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { MIGRATIONS } from '../../src/main/project/migrations';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/server.js';
import { contentsOf, FIXTURES } from './contents.js';

it.each(MIGRATIONS.map((_, place) => place + 1))(
  'a project of format %i opens, and can be worked on',
  async (format) => {
    const project = join(temporaryFolder(), 'old.bqw');
    copyFileSync(join(FIXTURES, `format-${format}.bqw`), project);
    const expected = JSON.parse(readFileSync(join(FIXTURES, `format-${format}.json`), 'utf8'));
    const { call, stop } = await startServer(project);
    onTestFinished(() => stop());
    expect(await contentsOf(call, project)).toMatchObject(expected);

    for (const { id, rows } of expected.runs.filter((run) => run.rows.length > 0)) {
      const { index, row } = rows.at(-1);
      const opened = (await call('inspectRow', { id, index, parts: {} })).row;
      expect([opened.n, opened.positive], `run ${id}`).toEqual([row.n, row.positive]);
      expect(opened.stability / row.stability, `run ${id}`).toBeCloseTo(1, 8);
    }
    const { id } = expected.runs.find(({ status }) => status === 'interrupted');
    await call('resumeRun', { id });
    await expect.poll(async () => (await call('getRun', { id })).status).toBe('done');
  },
);
