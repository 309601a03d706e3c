// Loaded before the command line, to end its messages with the peak resident memory of all its threads.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.error(`\n${process.resourceUsage().maxRSS / 1024}`));
