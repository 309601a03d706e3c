import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Channels } from '../../src/main/runs/channels';
import { Pool } from '../../src/main/runs/pool';
import { ensureBuilt } from '../support/build.js';

beforeAll(() => ensureBuilt('main'));

function newPool(options) {
  const pool = new Pool({ script: join(import.meta.dirname, 'unruly-worker.js'), threads: 1, ...options });
  onTestFinished(() => pool.close());
  return { pool, ask: (name, input, jobOptions) => pool.runner(jobOptions)({ kind: 'tool', name, input }) };
}

describe('the pool', () => {
  it('runs as many jobs at once as it has threads', async () => {
    const { ask } = newPool({ threads: 3 });
    const meeting = { counter: new Int32Array(new SharedArrayBuffer(4)), count: 3 };
    expect(new Set(await Promise.all([1, 2, 3, 4].map(() => ask('meet', meeting)))).size).toBe(3);
  });

  it('holds a job back while the estimates would not fit in memory, but runs one that never would', async () => {
    const { pool, ask } = newPool({ threads: 2, memory: 100 });
    await pool.warm(2);
    const [first, second] = await Promise.all([ask('spin', 60, { bytes: 60 }), ask('spin', 0, { bytes: 500 })]);
    expect(second.from).toBeGreaterThanOrEqual(first.to);
  });

  it.each([
    ['exit', 'worker-crashed', /status 7/],
    ['hoard', 'worker-out-of-memory', /out of memory/],
  ])('fails only the job whose worker dies: %s', async (name, code, message) => {
    const { ask } = newPool({ heapMegabytes: 48 });
    const [lost, next] = await Promise.allSettled([ask(name), ask('spin', 0)]);
    expect(lost.reason).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(next.status).toBe('fulfilled');
  });

  it('fails jobs, and does not hang, when no worker can start', async () => {
    const { ask } = newPool({ script: join(import.meta.dirname, 'missing.js') });
    await expect(ask('spin', 0)).rejects.toMatchObject({ code: 'worker-crashed' });
  });

  it('replaces a worker that holds much WebAssembly memory, and keeps one that does not', async () => {
    const { ask } = newPool();
    const threadAfter = async (pages) => (await ask('grow', pages).catch(() => {}), (await ask('spin', 0)).threadId);
    const first = await threadAfter(1);
    expect(await threadAfter(1)).toBe(first);
    expect(await threadAfter(10_000)).not.toBe(first);
  });

  it('ends a job that never returns when a newer one supersedes it, and drops those that wait', async () => {
    const { pool, ask } = newPool({ graceMilliseconds: 20 });
    await pool.warm(1);
    const channels = new Channels();
    const outcomes = await Promise.allSettled(
      [Infinity, Infinity, 0].map((time) => channels.run('slider', (signal) => ask('spin', time, { signal }))),
    );
    expect(outcomes.map(({ status, reason }) => reason?.code ?? status)).toEqual([
      'superseded',
      'superseded',
      'fulfilled',
    ]);
  });

  it('keeps the warm worker of a superseded job that ends soon', async () => {
    const { ask } = newPool({ graceMilliseconds: 60_000 });
    const { threadId } = await ask('spin', 0);
    const aborter = new AbortController();
    const superseded = ask('spin', 20, { signal: aborter.signal });
    aborter.abort('enough');
    await expect(superseded).rejects.toBe('enough');
    expect((await ask('spin', 0)).threadId).toBe(threadId);
  });
});
