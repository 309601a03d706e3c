import type { Failure } from '../core/messages';
import type { JobEvent } from '../engine/jobs';

/** What a worker posts. It is sent one job at a time, and answers each with events and then `finished`. */
export type WorkerMessage =
  | { type: 'ready' }
  | { type: 'event'; event: JobEvent }
  /** A worker that is `spent` asks to be replaced. */
  | { type: 'finished'; result?: unknown; failure?: Failure; spent: boolean };
