import { double, doubleDouble } from '../core/arithmetic';
import { runJob } from '../engine/run-job';
import { runErrand, serve } from './serve';

// Nearly every job needs these two, so they are compiled before the first arrives.
double();
doubleDouble();
serve(async (work, emit) =>
  work.kind === 'errand' ? runErrand((await import('./errands')).ERRANDS, work) : runJob(work, emit),
);
