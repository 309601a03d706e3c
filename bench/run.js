// Prints the tables of docs/performance.md: npm run bench [-- SECTION...]
import { statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { fastest } from './fastest.js';
import { kernelTable, measurePeak } from './kernels.js';
import { experimentFile, findPython, node, run, SCRATCH, timeCommand, timeEngine } from './processes.js';
import { COMPARISONS, DRAGGED_RULE, FIGURE_3, SCALINGS, SMALL_RULE } from './workloads.js';

const rounded = (value, digits = 3) => Number(value.toPrecision(digits)).toLocaleString('en');
const time = (seconds) => (seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`);
const times = (ratio) => `${rounded(ratio, 2)}×`;
const memory = (megabytes) => `${rounded(megabytes)} MB`;
const verdict = (target, met) => `${target}, ${met ? 'met' : 'MISSED'}`;

function printTable(title, rows) {
  const names = Object.keys(rows[0]);
  const widths = names.map((name) => Math.max(name.length, ...rows.map((row) => String(row[name]).length)));
  const line = (cells) => `| ${cells.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`;
  const lines = [names, widths.map((width) => '-'.repeat(width)), ...rows.map(Object.values)].map(line);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** Measures each distinct key once. */
function remembered(measure) {
  const results = new Map();
  return (key, ...rest) => results.get(key) ?? results.set(key, measure(key, ...rest)).get(key);
}

async function baselines() {
  const python = findPython();
  if (!python) {
    console.error(
      '\nThe baselines need Python with NumPy, SciPy and mpmath. Run "python3 -m pip install numpy scipy mpmath", or set PYTHON to an interpreter that has them.',
    );
    process.exitCode = 1;
    return;
  }
  const timeBaseline = remembered((name) => Number(run(python, ['bench/baseline.py', name]).stdout));
  const timeOurs = remembered(async (experiment, repeats) => ({
    ...(await timeEngine(experiment)),
    command: timeCommand({ ...experiment, repeats }, 1).seconds / repeats,
  }));
  const rows = [];
  for (const { name, baseline, target, repeats, experiment } of COMPARISONS) {
    const theirs = timeBaseline(baseline);
    const { seconds, digits, megabytes, command } = await timeOurs(experiment, repeats);
    rows.push({
      Workload: name,
      Baseline: `${baseline}, ${time(theirs)}`,
      Ours: time(seconds),
      Speed: times(theirs / seconds),
      Target: target ? verdict(`${target}×`, theirs / seconds >= target) : 'none',
      'Through `bqw run`': `${time(command)}, ${times(theirs / command)}`,
      Digits: digits,
      Memory: memory(megabytes),
    });
  }
  printTable('Against the baselines, on one thread', rows);
}

async function product() {
  const project = join(SCRATCH, 'figure-3.bqw');
  const whole = { ...FIGURE_3, repeats: 50 };
  const one = timeCommand(whole, 1, '--project', join(SCRATCH, 'one-thread.bqw'));
  const two = timeCommand(whole, 2, '--project', project);
  const projectMegabytes = statSync(project).size / 2 ** 20;
  const bare = await fastest(() => node('-e', 'new (require("better-sqlite3"))(":memory:")'));
  const small = await fastest(() => node('bin/bqw.js', 'run', experimentFile(SMALL_RULE)));
  const dragged = await timeEngine(DRAGGED_RULE);
  const gain = one.seconds / two.seconds;
  const rows = [
    [
      'figure 3, 50 repeats, two threads against one',
      `${time(two.seconds)} against ${time(one.seconds)}, ${times(gain)}`,
      verdict('1.7×', gain >= 1.7),
    ],
    ['its peak memory on two threads', memory(two.megabytes), verdict('600 MB', two.megabytes < 600)],
    ['its project file', memory(projectMegabytes), verdict('20 MB', projectMegabytes < 20)],
    [
      '`bqw run` on 10 points against `node` loading SQLite',
      `${time(small)} against ${time(bare)}, ${times(small / bare)}`,
      verdict('3×', small <= 3 * bare),
    ],
    [
      'solving a 50-point rule, as when a point is dragged',
      time(dragged.seconds),
      verdict('33 ms', dragged.seconds < 1 / 30),
    ],
  ];
  printTable(
    'The whole product',
    rows.map(([Measure, Result, Target]) => ({ Measure, Result, Target })),
  );
}

async function scaling() {
  const rows = [];
  for (const { name, sizes, order, experiment } of SCALINGS) {
    const small = await timeEngine(experiment(sizes[0]));
    const large = await timeEngine(experiment(sizes[1]), { once: true });
    rows.push({
      Workload: name,
      Size: sizes.map((size) => size.toLocaleString('en')).join(' → '),
      Time: `${time(small.seconds)} → ${time(large.seconds)}`,
      Growth: times(large.seconds / small.seconds),
      'The method’s': times((sizes[1] / sizes[0]) ** order),
      Memory: `${memory(small.megabytes)} → ${memory(large.megabytes)}`,
      Digits: large.digits,
    });
  }
  printTable('Scaling, on one thread', rows);
}

async function kernels() {
  const peak = await measurePeak();
  printTable(
    `Time for each multiply-add, and share of the peak of ${rounded(peak / 5e8)} GFLOP/s`,
    await kernelTable(peak),
  );
}

const SECTIONS = { baselines, product, scaling, kernels };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}
node('scripts/build.js', 'main');
console.log(`${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted) await SECTIONS[name]();
