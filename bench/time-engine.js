// Times one experiment in this process: node time-engine.js ENGINE_URL EXPERIMENT_JSON [once]
import { fastest } from './fastest.js';
import { peakMegabytes } from './peak-memory.js';

const [engine, json, once] = process.argv.slice(2);
const { runExperiment } = await import(engine);
let digits = Infinity;

/** Each run has a seed of its own, so that none can profit from the one before. */
async function run(seed) {
  for (const row of await runExperiment({ ...JSON.parse(json), seed })) {
    if (row.error) throw new Error(row.error.message);
    digits = Math.min(digits, row.digits);
  }
}

const start = performance.now();
const seconds = once ? await run(0).then(() => (performance.now() - start) / 1000) : await fastest(run);
console.log(JSON.stringify({ seconds, digits, megabytes: peakMegabytes() }));
