// Drives the real app through Playwright. It needs a display, and downloads Electron's binary if that is not there.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { findFirstRun, runFirstExperiment } from '../tests/electron/journey.js';
import { bqwJson } from '../tests/support/cli.js';
import { SMALL_RULE } from '../tests/support/experiments.js';
import { ROOT, temporaryFolder } from '../tests/support/folders.js';

const executablePath = createRequire(import.meta.url)('electron');
const project = join(temporaryFolder(), 'test.bqw');
const env = { ...process.env, BQW_DATA_DIR: temporaryFolder() };

async function withApp(args, use) {
  const app = await _electron.launch({ executablePath, args: [ROOT, ...args], env });
  const errors = [];
  try {
    const page = await app.firstWindow();
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await use(page, app);
  } finally {
    await app.close();
  }
  assert.deepEqual(errors, []);
}

await withApp([project], async (page, app) => {
  const call = (method, request) => page.evaluate((args) => window.workbenchBridge.invoke(...args), [method, request]);
  await runFirstExperiment(page);
  assert.equal(page.url(), 'bqw://workbench/index.html');
  assert.deepEqual(await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')]), [
    'undefined',
    'undefined',
    null,
  ]);

  // Forty points need MPFR, which a worker loads from its own package.
  const experiment = { ...SMALL_RULE, design: { type: 'equispaced', n: 40 } };
  const { result } = await call('previewRule', { experiment, parts: {}, channel: 'test' });
  assert.equal(Number(result.row.stability).toPrecision(3), '9.05e+8');

  await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('help.about').click());
  await page.getByRole('dialog').waitFor();
});
await withApp([], findFirstRun);
assert.equal((await bqwJson(['list', project])).runs[0].status, 'done');
console.log('The app works under Electron.');
