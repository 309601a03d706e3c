import type { Failure } from '../core/messages';
import type { Job, JobEvent } from '../engine/jobs';

/** Functions that a thread runs on request, by name. Their requests and results cross by structured cloning. */
export type ErrandTable = Record<string, (request: never) => unknown>;

export type RunErrand<Table extends ErrandTable> = <Name extends keyof Table & string>(
  name: Name,
  request: Parameters<Table[Name]>[0],
) => Promise<Awaited<ReturnType<Table[Name]>>>;

export interface Errand {
  kind: 'errand';
  name: string;
  request: unknown;
}

export type Work = Job | Errand;

/** What a worker posts. It is sent one piece of work at a time, and answers each with events and then `finished`. */
export type WorkerMessage =
  | { type: 'ready' }
  | { type: 'event'; event: JobEvent }
  /** A worker that is `spent` asks to be replaced. */
  | { type: 'finished'; result?: unknown; failure?: Failure; spent: boolean };
