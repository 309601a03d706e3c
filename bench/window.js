// Times the real window on a project of 500 runs and on one run of 500,000 rows: npm run bench:window [-- FOLDER]
// The projects are made by real runs. Given a FOLDER, they are kept there and used again.
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { openWorkbench } from '../tests/support/browser.js';
import { temporaryFolder } from '../tests/support/folders.js';
import { stepsOf } from '../tests/window/steps.js';

const FOLDER = resolve(process.argv[2] ?? temporaryFolder());
const RUNS = 500;
const [SIZES, REPEATS] = [20, 25_000];
const FRAMES = 120;

const experiment = (name, lengthscale, repeats) => ({
  name,
  kernel: { type: 'matern', smoothness: 1.5, lengthscale },
  measure: { type: 'uniform', lower: [0], upper: [1] },
  design: { type: 'random', n: SIZES },
  sweep: { 'design.n': { from: 1, to: SIZES } },
  repeats,
});

const report = (...cells) => console.log(`| ${cells.join(' | ')} |`);

let profiler;

/** Wall time, and the processor time of the page's main thread, which other work on the machine hardly affects. */
async function measured(act) {
  const busy = async () =>
    (await profiler.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
  const [busyBefore, start] = [await busy(), performance.now()];
  await act();
  return [performance.now() - start, (await busy()) - busyBefore];
}

async function timed(what, act) {
  report(what, ...(await measured(act)).map((time) => `${Math.round(time)} ms`));
}

const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** Scrolls by `step` pixels a frame; by default, through the whole list. */
async function scrolled(what, list, step) {
  const scroll = async (element, [frames, step]) => {
    for (let frame = 1; frame <= frames; frame++) {
      element.scrollTop = frame * (step ?? element.scrollHeight / frames);
      await new Promise(requestAnimationFrame);
    }
  };
  const times = await measured(() => list.evaluate(scroll, [FRAMES, step]));
  report(what, ...times.map((time) => `${(time / FRAMES).toFixed(1)} ms a frame`));
}

/** Fills a project with real runs, then opens it on a new server. */
async function withProject(name, experiments, measure) {
  const app = await openWorkbench({ project: join(FOLDER, name) });
  const { page } = app;
  try {
    await page.goto('about:blank');
    for (const one of experiments.slice((await app.call('listRuns')).length))
      await app.call('startRun', { experiment: one });
    while ((await app.call('listRuns')).some(({ status }) => status === 'waiting' || status === 'running'))
      await page.waitForTimeout(1000);
    await app.restart();
    profiler = await page.context().newCDPSession(page);
    await profiler.send('Performance.enable', { timeDomain: 'threadTicks' });
    await measure(page, stepsOf(page));
  } finally {
    await app.close();
  }
}

async function load(what, page, user) {
  const start = performance.now();
  await page.reload();
  await user.runs.first().waitFor();
  report(what, `${Math.round(performance.now() - start)} ms`, '');
}

async function chartDrawn(page, user) {
  await user.drawn();
  await painted(page);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium without a GPU, 1280×720.\n`);
report('Step', 'Wall time', 'Page’s processor time');
report('---', '---', '---');

const many = Array.from({ length: RUNS }, (_, index) => experiment(`Run ${index + 1}`, 0.1 + index / RUNS, 1));
await withProject('many-runs.bqw', many, async (page, user) => {
  const list = page.getByRole('listbox', { name: 'Runs' });
  await load('500 runs: load the window', page, user);
  await scrolled('500 runs: scroll the list', list);
  await timed('500 runs: filter', () =>
    user
      .field('Filter runs')
      .fill('Run 25')
      .then(() => painted(page)),
  );
  await user.field('Filter runs').fill('');
  await timed('500 runs: open one, with its charts', () =>
    user.runs
      .nth(5)
      .click()
      .then(() => chartDrawn(page, user)),
  );
  await timed('500 runs: overlay all', async () => {
    await list.press('Control+a');
    await page.getByRole('region', { name: 'Settings that differ' }).waitFor();
    await chartDrawn(page, user);
  });
  await timed('500 runs: redraw the overlay', () =>
    user
      .button('Dark theme')
      .click()
      .then(() => painted(page)),
  );
});

await withProject('many-rows.bqw', [experiment('Large', 0.5, REPEATS)], async (page, user) => {
  const grid = page.getByRole('grid', { name: 'Rows' });
  await load('500,000 rows: load the window', page, user);
  await timed('500,000 rows: open its charts', () =>
    user.runs
      .first()
      .click()
      .then(() => chartDrawn(page, user)),
  );
  await timed('500,000 rows: redraw its charts', () =>
    user
      .button('Dark theme')
      .click()
      .then(() => painted(page)),
  );
  await timed('500,000 rows: open its table', () =>
    user
      .tab('Table')
      .click()
      .then(() => grid.locator('.number').first().waitFor()),
  );
  await timed('500,000 rows: jump to the last row', () =>
    grid.press('End').then(() => grid.getByText('500,000').waitFor()),
  );
  await scrolled('500,000 rows: scroll the table, 3 rows a frame', grid, 78);
  await scrolled('500,000 rows: drag the scroll bar through the table', grid);
});
