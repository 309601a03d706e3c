import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { toFailure, type Failure } from '../core/messages';
import type { Job, JobEvent } from '../engine/jobs';
import { runJob } from '../engine/run-job';
import type { WorkerMessage } from './protocol';

/** WebAssembly memory never shrinks: the only way to give this much back is to end the worker. */
const MOST_HELD_BYTES = 400 * 2 ** 20;

/** After an unforeseen error, such as a trap, the state of this thread cannot be trusted. */
let tainted = false;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

function emit(event: JobEvent): void {
  tainted ||= event.kind === 'rows' && event.rows.some(({ row }) => row.error?.code === 'internal');
  post({ type: 'event', event });
}

function finish(result: unknown, failure?: Failure): void {
  tainted ||= failure?.code === 'internal';
  post({ type: 'finished', result, failure, spent: tainted || getHeapStatistics().external_memory > MOST_HELD_BYTES });
}

parentPort?.on('message', async (job: Job) => {
  try {
    finish(await runJob(job, emit));
  } catch (error) {
    finish(undefined, toFailure(error));
  }
});
post({ type: 'ready' });
