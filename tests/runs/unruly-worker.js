// The real worker, which also misbehaves on request: as a tool job's name says, or on meeting the row `FAULTY_ROW`.
import { parentPort, threadId } from 'node:worker_threads';

export const FAULTY_ROW = 1;

function spin(milliseconds) {
  for (const until = Date.now() + milliseconds; Date.now() < until;);
}

const TOOLS = {
  exit: () => process.exit(7),
  hoard() {
    for (const kept = []; ;) kept.push(new Array(100_000).fill(kept.length));
  },
  spin(milliseconds) {
    const from = Date.now();
    spin(milliseconds);
    return { threadId, from, to: Date.now() };
  },
  /** Returns only once so many workers are here together. */
  meet({ counter, count }) {
    Atomics.add(counter, 0, 1);
    while (Atomics.load(counter, 0) < count) spin(1);
    return threadId;
  },
  grow: (pages) => void (globalThis.held = new WebAssembly.Memory({ initial: pages })),
};

if (parentPort) {
  const listen = parentPort.on.bind(parentPort);
  parentPort.on = (event, runJob) =>
    listen(event, (job) => {
      if (job.rows?.includes(FAULTY_ROW)) TOOLS.exit();
      if (job.kind !== 'tool' || !(job.name in TOOLS)) return runJob(job);
      const result = TOOLS[job.name](job.input);
      // The real worker judges its own memory, at the end of any job.
      if (job.name === 'grow') return runJob(job);
      parentPort.postMessage({ type: 'finished', result, spent: false });
    });
  await import(new URL('../../out/main/worker.js', import.meta.url).href);
}
