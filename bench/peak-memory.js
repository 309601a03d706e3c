import { existsSync, readFileSync } from 'node:fs';

const STATUS = '/proc/self/status';

/** The peak resident memory of this process. Linux's `maxRSS` would also count the parent that it was forked from. */
export function peakMegabytes() {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'));
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) / 1024;
}
