import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { noBrowser, openWorkbench } from '../support/browser';
import { bqw, bqwJson } from '../support/cli';
import { ROOT, temporaryFolder } from '../support/folders';
import { stepsOf } from '../window/steps';

describe('on the command line', () => {
  test('options and a file both give the input', async () => {
    const input = JSON.stringify({ n: 5, measure: { type: 'uniform', lower: [-1], upper: [1] } });
    const { nodes } = await bqwJson(['generalised-gauss', '-', '--n', '2'], { input });
    expect(nodes).toEqual([-1, 1].map((side) => expect.closeTo(side / Math.sqrt(3), 14)));
    const { stdout } = await bqw(['hermite', '--points=-1,-1,1', '--function', 'x^2']);
    expect(stdout).toMatch(/^2 +1$/m);
  });

  test('bad input names its field', async () => {
    const { status, stderr } = await bqw(['total-positivity', '--kernel', '{"type":"hardy","radius":0.5}']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/upper: .*kernel.radius/)]);
  });

  test('figure 1 is exported like any other', async () => {
    const [project, out] = ['one.bqw', 'one.tex'].map((name) => join(temporaryFolder(), name));
    await bqwJson([
      'run',
      join(ROOT, 'resources/experiments/hermite-interpolant-proves-positivity.json'),
      '--project',
      project,
    ]);
    expect(await bqw(['export', project, '--figure', '--out', out])).toMatchObject({ status: 0 });
    expect(readFileSync(out, 'utf8')).toContain('F_{2}(x)');
  });
});

test.skipIf(noBrowser)('the window works through each tool', async () => {
  const app = await openWorkbench();
  const { button, tab, field, seriousViolations } = stepsOf(app.page);
  const shows = (text) => app.page.getByText(text).first().waitFor();
  try {
    await button('Chebyshev systems').click();
    await shows('its integral is w₂ = 0.3373025159');
    await field('System').selectOption('polynomials');
    await field('Nodes').fill('2');
    await shows('its integral is w₁ = 0.5.');
    await button('Copy as command').click();
    await expect
      .poll(() => app.page.evaluate(() => navigator.clipboard.readText()))
      .toMatch(/^bqw generalised-gauss --system=polynomials .*--n=2$/);

    await tab('Hermite interpolant').click();
    await field('Function').fill('2x');
    await shows('write * for a product');

    await tab('Total positivity').click();
    await shows('singular, with rank 1 of 2');
    await field('Kernel').selectOption('gaussian');
    await shows('has full rank 2');
    expect(await seriousViolations()).toEqual([]);
  } finally {
    await app.close();
  }
});
