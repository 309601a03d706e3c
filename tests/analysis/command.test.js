import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bqw, bqwJson } from '../support/cli';
import { experimentFile, temporaryFolder } from '../support/folders';
import { agreement } from '../rule/exact';
import { gaussian, unitCube } from './inspect';
import reference from './reference.json';

const SWEEP = {
  kernel: gaussian(0.5),
  measure: unitCube(),
  design: { type: 'equispaced', n: 2 },
  sweep: { 'design.n': [3, 12] },
};

describe('bqw inspect', () => {
  it('reads well, and names the hypotheses that fail', async () => {
    const { status, stdout } = await bqw(['inspect', 'resources/experiments/one-positive-weight-in-the-plane.json']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Weights +1 positive, 2 negative/);
    expect(stdout).toContain(
      'Outside its hypotheses: the dimension is 2; the domain is unbounded. The conclusion fails.',
    );
  });

  it('gives the same JSON for a row of a file and of a project', async () => {
    const [file, project] = [experimentFile(SWEEP), join(temporaryFolder(), 'rules.bqw')];
    await bqwJson(['run', file, '--project', project]);
    const stored = await bqwJson(['inspect', project, '--row', '2', '--curves']);
    expect(agreement(stored.diagnostics.lebesgue, reference.gaussianLebesgue)).toBeGreaterThan(10);
    expect(stored.curves.cardinal).toHaveLength(12);
    expect(await bqwJson(['inspect', file, '--row', '2', '--curves'])).toEqual(stored);
  });

  it('refuses a row that is not there', async () => {
    const { status, stderr } = await bqw(['inspect', experimentFile(SWEEP), '--row', '3']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('--row: expected a whole number from 1 to 2')]);
  });
});
