import type { Failure } from '../core/messages';
import type { JobEvent } from '../engine/jobs';

/** What a worker posts. It is sent one job at a time, and answers each with events and then `finished`. */
export type WorkerMessage =
  | { type: 'ready' }
  | { type: 'event'; event: JobEvent }
  /** `heldBytes` is memory outside the JavaScript heap, most of it WebAssembly's. */
  | { type: 'finished'; result?: unknown; failure?: Failure; heldBytes: number };
