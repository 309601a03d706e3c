import type { JobRunner } from '../../engine/jobs';
import { runJob } from '../../engine/run-job';
import type { Executor } from './pool';

/** For a command whose whole work takes less time than starting a worker. */
export const thisThread: Executor = {
  threads: 1,
  runner: () => runJob as JobRunner,
  warm: async () => {},
  close() {},
};
