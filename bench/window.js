// Times the real window on a project of 500 runs and on one run of 500,000 rows: node bench/window.js
import { cpus } from 'node:os';
import { openWorkbench } from '../tests/support/browser.js';
import { stepsOf } from '../tests/window/steps.js';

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

const results = [];

async function timed(what, act) {
  const start = performance.now();
  await act();
  results.push([what, `${Math.round(performance.now() - start)} ms`]);
}

const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** Scrolls by `step` pixels a frame; by default, through the whole list. */
async function scrolled(what, list, step) {
  const gaps = await list.evaluate(
    async (element, [frames, step]) => {
      const times = [];
      for (let frame = 0; frame <= frames; frame++) {
        element.scrollTop = frame * (step ?? element.scrollHeight / frames);
        times.push(await new Promise(requestAnimationFrame));
      }
      return times
        .slice(1)
        .map((time, frame) => time - times[frame])
        .sort((left, right) => left - right);
    },
    [FRAMES, step],
  );
  const at = (share) => Math.round(gaps[Math.floor(share * gaps.length)]);
  results.push([what, `${at(0.5)} ms a frame; 95 % within ${at(0.95)} ms`]);
}

/** Fills a project with real runs, then opens it on a new server. */
async function withProject(experiments, measure) {
  const app = await openWorkbench();
  try {
    await app.page.goto('about:blank');
    for (const one of experiments) await app.call('startRun', { experiment: one });
    while ((await app.call('listRuns')).some(({ status }) => status === 'waiting' || status === 'running'))
      await app.page.waitForTimeout(1000);
    await app.restart();
    await app.page.goto('about:blank');
    await measure(app.page, stepsOf(app.page), app.server.address);
  } finally {
    await app.close();
  }
}

async function chartDrawn(page, user) {
  await user.results.locator('canvas').first().waitFor();
  await user.results.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  await painted(page);
}

const many = Array.from({ length: RUNS }, (_, index) => experiment(`Run ${index + 1}`, 0.1 + index / RUNS, 1));
await withProject(many, async (page, user, address) => {
  const list = page.getByRole('listbox', { name: 'Runs' });
  await timed('500 runs: load the window', () => page.goto(address).then(() => user.runs.first().waitFor()));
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

await withProject([experiment('Large', 0.5, REPEATS)], async (page, user, address) => {
  const grid = page.getByRole('grid', { name: 'Rows' });
  await timed('500,000 rows: load the window', () => page.goto(address).then(() => user.runs.first().waitFor()));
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

console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium without a GPU, 1280×720.\n`);
console.log(['| Step | Time |', '| --- | --- |', ...results.map((cells) => `| ${cells.join(' | ')} |`)].join('\n'));
