import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bqw, bqwJson } from '../support/cli.js';
import { SMALL_RULE } from '../support/experiments.js';
import { experimentFile, temporaryFolder } from '../support/folders.js';

const cwd = temporaryFolder();
const read = (...path) => readFileSync(join(cwd, ...path), 'utf8');
const csv = (name) =>
  read(name)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
const exported = (...args) => bqw(['export', 'a.bqw', ...args], { cwd });

const SWEEP = {
  ...SMALL_RULE,
  name: 'Sweep',
  sweep: { 'design.n': [10, 20] },
  figures: [{ name: 'Figure 4', panels: [{ type: 'curves', x: 'n', y: 'stability' }] }],
};

let rows;
beforeAll(async () => {
  ({ rows } = await bqwJson(['run', experimentFile(SWEEP), '--project', 'a.bqw', '--weights'], { cwd }));
});

it('writes a table, the data of a figure and a rule', async () => {
  await exported('--table', '--out', 'table.csv');
  const [header, ...lines] = csv('table.csv');
  expect(lines.map((line) => Number(line[header.indexOf('variance')]))).toEqual(rows.map(({ variance }) => +variance));

  await exported('--figure', 'figure-4', '--digits', '4', '--columns', 'n,stability', '--out', 'figure.csv');
  expect(csv('figure.csv')).toEqual([
    ['n', 'stability'],
    ['10', expect.stringMatching(/^9\.8[67]/)],
    ['20', '2867'],
  ]);

  await exported('--rule', '1', '--out', 'rule.json');
  expect(JSON.parse(read('rule.json')).weights).toEqual(rows[1].weights);
});

it.each([
  [['--figure', 'Nothing', '--out', 'kept.svg'], /--figure: there is no figure "Nothing".*"Figure 4"/],
  [['--table', '--out', 'kept.svg'], /--out: the format follows the extension/],
  [['--figure', '--dpi', 'many', '--out', 'kept.svg'], /--dpi: expected a number/],
  [['--figure', '--table', '--out', 'kept.svg'], /--table: it conflicts with --figure/],
])('refuses %j, and leaves the file intact', async (args, message) => {
  writeFileSync(join(cwd, 'kept.svg'), 'as it was');
  expect(await exported(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(read('kept.svg')).toBe('as it was');
});

it('exports everything, and its own instructions remake it', async () => {
  expect((await exported('--all', '--out', 'all')).status).toBe(0);
  for (const [command] of read('all/README.txt').matchAll(/(?<=^ {2}bqw ).*/gm)) {
    expect((await bqw(command.split(' '), { cwd: join(cwd, 'all') })).status).toBe(0);
  }
  const files = readdirSync(join(cwd, 'all/1-sweep'), { recursive: true }).filter((name) => name.includes('.'));
  for (const format of ['pdf', 'svg', 'png', 'tex', 'csv'])
    expect(files).toContain(join('figures', `figure-4.${format}`));
  // A PDF carries the time at which it was made.
  for (const name of files.filter((name) => !name.endsWith('.pdf'))) {
    expect(read('all/remade/1-sweep', name), name).toBe(read('all/1-sweep', name));
  }
});
