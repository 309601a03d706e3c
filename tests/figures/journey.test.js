import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { noBrowser, openWorkbench } from '../support/browser.js';
import { SMALL_RULE } from '../support/experiments.js';
import { stepsOf } from '../window/steps.js';

const NAME = '<img src=x> $x$';
const sweepOf = (name, lengthscale) => ({
  ...SMALL_RULE,
  name,
  kernel: { type: 'gaussian', lengthscale },
  sweep: { 'design.n': { from: 2, to: 20 } },
  figures: [{ name: 'Growth', panels: [{ type: 'curves', x: 'n', y: 'stability' }] }],
});

describe.skipIf(noBrowser)('a dashboard', () => {
  let app, page, steps, card, chart;

  async function openCharts(name) {
    await steps.runs.filter({ hasText: name }).click();
    await steps.tab('Charts').click();
    await chart.locator('canvas').first().waitFor();
  }

  async function download(click) {
    const [file] = await Promise.all([page.waitForEvent('download'), click()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  beforeAll(async () => {
    app = await openWorkbench();
    ({ page } = app);
    steps = stepsOf(page);
    card = page.getByRole('figure', { name: 'Growth' });
    chart = card.getByRole('application');
    await app.call('startRun', { experiment: sweepOf(NAME, 0.25) });
    await app.call('startRun', { experiment: sweepOf('Smooth', 0.5) });
    await vi.waitUntil(async () => (await app.call('listRuns')).every(({ status }) => status === 'done'), 60_000);
  });
  afterAll(() => app?.close());

  it('zooms, reads out a point and opens that very rule', async () => {
    await openCharts('Smooth');
    const { x, y, width, height } = await chart.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width - 2, y + height / 2);
    await page.mouse.up();
    await chart.press('Shift+ArrowRight');
    await chart.press('Shift+ArrowRight');
    await card.getByText(/^2866\.[56]$/).waitFor();
    await steps.button('Reset zoom').click();
    await page.mouse.move(0, 0);

    for (const key of ['ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight']) await chart.press(key);
    const ring = await card.locator('.ring').boundingBox();
    await page.mouse.click(ring.x + ring.width / 2, ring.y + ring.height / 2);
    await expect.poll(() => steps.tab('Rule').getAttribute('aria-selected')).toBe('true');
    await steps.results
      .getByText(/2866\.5/)
      .first()
      .waitFor();
  });

  it('is edited, and is still so after a restart', async () => {
    await openCharts('Smooth');
    await steps.button('Edit Growth').click();
    await card.getByLabel('y', { exact: true }).selectOption('variance');
    await card.getByRole('switch', { name: 'Fitted slope' }).click();
    await card.getByRole('listitem').filter({ hasText: 'fit' }).waitFor();
    expect(await steps.seriousViolations()).toEqual([]);
    await app.restart();
    await openCharts('Smooth');
    expect(await chart.getAttribute('aria-label')).toMatch(/^Variance against/);
  });

  it('is exported after a preview, and its data is one click away', async () => {
    await steps.button('Export Growth').click();
    await steps.radio('SVG').click();
    await steps.field('Title').fill('My title');
    await expect
      .poll(() => page.getByAltText('Preview of Growth').evaluate((image) => image.naturalWidth))
      .toBeGreaterThan(0);
    expect(await steps.seriousViolations()).toEqual([]);
    const { name, bytes } = await download(() => steps.button('Save').click());
    expect([name, bytes.includes('>My title</text>')]).toEqual(['growth.svg', true]);

    await steps.button('Data of Growth').click();
    await page
      .getByRole('dialog')
      .getByText(/variance/i)
      .first()
      .waitFor();
    await page.keyboard.press('Escape');
  });

  it('is exported with everything else', async () => {
    const { bytes } = await download(() => steps.menu('File', /^Export Everything/));
    const names = Object.keys(unzipSync(bytes)).filter((name) =>
      /2-smooth\/(rows\.csv|figures\/growth\.pdf)$/.test(name),
    );
    expect(names).toHaveLength(2);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });

  it('overlays runs, whose names stay text', async () => {
    await steps.runs.filter({ hasText: NAME }).click({ modifiers: ['ControlOrMeta'] });
    await steps.tab(/Compare/).click();
    await card.getByRole('listitem').filter({ hasText: NAME }).waitFor();
    await chart.press('ArrowRight');
    const named = chart.getByText(NAME);
    for (let step = 0; step < 3 && !(await named.isVisible()); step++) await chart.press('ArrowDown');
    expect([await named.isVisible(), await card.locator('img').count()]).toEqual([true, 0]);
  });
});
