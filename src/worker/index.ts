import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { toFailure } from '../core/messages';
import type { Job } from '../engine/jobs';
import { runJob } from '../engine/run-job';
import type { WorkerMessage } from './protocol';

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
const heldBytes = (): number => getHeapStatistics().external_memory;

parentPort?.on('message', async (job: Job) => {
  try {
    const result = await runJob(job, (event) => post({ type: 'event', event }));
    post({ type: 'finished', result, heldBytes: heldBytes() });
  } catch (error) {
    post({ type: 'finished', failure: toFailure(error), heldBytes: heldBytes() });
  }
});
post({ type: 'ready' });
