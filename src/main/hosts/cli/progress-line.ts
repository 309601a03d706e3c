import type { RunProgress } from '../../../shared/api/runs';
import { formatDuration } from '../../../shared/format';
import { tell } from './output';

const QUIET_MILLISECONDS = 400;
const LOG_MILLISECONDS = 2000;
const BAR = 20;
const CLEAR_LINE = '\r\x1b[K';

/** Progress on standard error: one changing line in a terminal, and a line now and then in a log. */
export class ProgressLine {
  private readonly startedAt = performance.now();
  private dueAt = this.startedAt + QUIET_MILLISECONDS;
  private shown = false;

  constructor(private readonly rowCount: number) {}

  show({ rowsDone, done, secondsLeft }: RunProgress): void {
    const now = performance.now();
    if (now < this.dueAt) return;
    const left = secondsLeft ? `, about ${formatDuration(secondsLeft)} left` : '';
    const text = `${rowsDone}/${this.rowCount} rows, ${Math.floor(done * 100)}%${left}`;
    if (process.stderr.isTTY) {
      process.stderr.write(`${CLEAR_LINE}${'█'.repeat(Math.round(done * BAR)).padEnd(BAR, '░')} ${text}`);
      this.shown = true;
    } else {
      tell(text);
      this.dueAt = now + Math.max(LOG_MILLISECONDS, (now - this.startedAt) / 20);
    }
  }

  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
