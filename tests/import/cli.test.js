import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bqw, bqwJson } from '../support/cli.js';
import { SMALL_RULE } from '../support/experiments.js';
import { experimentFile, temporaryFolder } from '../support/folders.js';

const cwd = temporaryFolder();
const write = (name, text) => writeFileSync(join(cwd, name), text);

test('bqw read takes a second file, a transposition, columns and a rescaling', async () => {
  write('nodes', '0.5 1.5 2.5\n7 8 9\n');
  write('weights', '1\n2\n1\n');
  const args = ['read', 'nodes', '--transpose', '--columns', 'x,value', '--weights', 'weights', '--rescale'];
  expect(await bqwJson(args, { cwd })).toEqual({
    points: [[0.5], [1.5], [2.5]],
    weights: [0.25, 0.5, 0.25],
    values: [7, 8, 9],
    notices: [{ code: 'weights-rescaled', message: 'The weights were divided by their sum, 4.' }],
  });
});

test('bqw read describes a file for people, with its notices apart', async () => {
  write('twice.csv', 'x;y\n0,5;1\n0,5;1\n2;3\n');
  const { status, stdout, stderr } = await bqw(['read', 'twice.csv'], { cwd });
  expect([status, stdout]).toEqual([
    0,
    'Text (UTF-8) with semicolons: 2 points in 2 dimensions\n x1  x2\n0.5   1\n  2   3\n',
  ]);
  expect(stderr).toMatch(/merged/);
});

test('a faulty file is bad input, with its name and line', async () => {
  write('ragged.csv', '1,2\n3.5,4\n5\n');
  expect(await bqw(['read', 'ragged.csv'], { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/ragged.csv, line 3: [^\n]*\n$/),
  });
});

test('points go out to a simulator, and its values come back as the integral', async () => {
  const design = { ...SMALL_RULE, design: { type: 'gauss', n: 8 } };
  await bqwJson(['run', experimentFile(design, cwd), '--project', 'p.bqw'], { cwd });
  expect((await bqw(['export', 'p.bqw', '--points', '--out', 'points.csv'], { cwd })).status).toBe(0);
  const [, ...points] = readFileSync(join(cwd, 'points.csv'), 'utf8').trim().split('\n');
  write('values.txt', points.map((x) => Math.exp(x)).join('\n'));

  for (const fields of [
    { design: { type: 'file', path: 'points.csv', valuesPath: 'values.txt' } },
    { integrand: { path: 'values.txt' } },
  ]) {
    const { rows } = await bqwJson(['run', experimentFile({ ...design, ...fields }, cwd)]);
    expect(rows[0].estimate).toBeCloseTo(Math.E - 1, 7);
    expect(rows[0].credibleLower).toBeLessThan(Math.E - 1);
    expect(rows[0].credibleUpper).toBeGreaterThan(Math.E - 1);
  }
});
