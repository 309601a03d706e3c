// Loaded before the command line, to end its messages with the peak resident memory of all its threads.
import { isMainThread } from 'node:worker_threads';
import { peakMegabytes } from './peak-memory.js';

if (isMainThread) process.on('exit', () => console.error(`\n${peakMegabytes()}`));
