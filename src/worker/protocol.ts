import type { Failure } from '../core/messages';
import type { Job, JobEvent } from '../engine/jobs';
import type { ERRANDS } from './errands';

export type Errand = keyof typeof ERRANDS;
export type ErrandResult<Name extends Errand> = ReturnType<(typeof ERRANDS)[Name]>;

export type Work = Job | { kind: 'errand'; name: Errand; draft: unknown };

/** What a worker posts. It is sent one piece of work at a time, and answers each with events and then `finished`. */
export type WorkerMessage =
  | { type: 'ready' }
  | { type: 'event'; event: JobEvent }
  /** A worker that is `spent` asks to be replaced. */
  | { type: 'finished'; result?: unknown; failure?: Failure; spent: boolean };
