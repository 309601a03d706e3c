import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { double, doubleDouble } from '../core/arithmetic';
import { toFailure, type Failure } from '../core/messages';
import type { JobEvent } from '../engine/jobs';
import { runJob } from '../engine/run-job';
import type { Work, WorkerMessage } from './protocol';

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

parentPort?.on('message', async (work: Work) => {
  try {
    finish(
      work.kind === 'errand' ? (await import('./errands')).ERRANDS[work.name](work.draft) : await runJob(work, emit),
    );
  } catch (error) {
    finish(undefined, toFailure(error));
  }
});
// Nearly every job needs these two, so they are compiled before the first arrives.
double();
doubleDouble();
post({ type: 'ready' });
