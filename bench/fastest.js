const LEAST_RUNS = 3;

/** The seconds of the fastest of as many runs as fit in the budget, as baseline.py times itself. */
export async function fastest(work, { budget = 1, prepare = () => {} } = {}) {
  const times = [];
  for (let spent = 0; spent < budget || times.length < LEAST_RUNS; spent += times.at(-1)) {
    prepare();
    const start = performance.now();
    await work(times.length);
    times.push((performance.now() - start) / 1000);
  }
  return times.reduce((least, time) => Math.min(least, time));
}
