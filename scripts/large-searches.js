// Runs the searches that are too slow for the tests, and checks what they find: node scripts/large-searches.js
import { ensureBuilt } from '../tests/support/build.js';

const gaussian = (lengthscale) => ({ type: 'gaussian', lengthscale });
const normal = (dimension) => ({ type: 'gaussian', mean: Array(dimension).fill(0) });
const interval = { type: 'uniform', lower: [0], upper: [1] };
const matern = { type: 'matern', smoothness: 2.5, lengthscale: 0.5 };

const isPositiveMinimum = (row) => row.search.status === 'minimum' && row.positive === row.n;
const CHECKS = { optimal: isPositiveMinimum, greedy: (row) => row.search.status === 'complete' };

/** A name, the experiment's parts, and the variance where it is known independently. */
const SEARCHES = [
  ['optimal, Gaussian ℓ = 1, N(0, 1)', gaussian(1), normal(1), 100, 4.0225e-114],
  ['optimal, Gaussian ℓ = 0.5, [0, 1]', gaussian(0.5), interval, 50],
  ['optimal, Hardy R = 1.1, [0, 1]', { type: 'hardy', radius: 1.1 }, interval, 50],
  ['optimal, Matérn 5/2 ℓ = 0.5, [0, 1]', matern, interval, 100],
  ['optimal, Gaussian ℓ = 1, N(0, I₂)', gaussian(1), normal(2), 100],
  ['optimal, Gaussian ℓ = 1, N(0, I₅)', gaussian(1), normal(5), 50],
  ['greedy, Gaussian ℓ = 1, N(0, I₂)', gaussian(1), normal(2), 500],
  ['greedy, Matérn 5/2 ℓ = 0.5, [0, 1]', matern, interval, 500],
];

await ensureBuilt('main');
const { runExperiment } = await import('../out/main/library.js');
for (const [name, kernel, measure, n, known] of SEARCHES) {
  const [type] = name.split(',');
  const before = process.cpuUsage();
  const [row] = await runExperiment({ kernel, measure, design: { type, n } });
  const { user, system } = process.cpuUsage(before);
  const seconds = (user + system) / 1e6;
  const sound = row.n === n && CHECKS[type](row) && (known === undefined || Math.abs(row.variance / known - 1) < 2e-5);
  console.log(
    `| ${name} | ${n} | ${Number(row.variance).toExponential(4)} | ${seconds.toFixed(1)} s |${sound ? '' : ` FAILED: ${row.search.summary}`}`,
  );
  if (!sound) process.exitCode = 1;
}
