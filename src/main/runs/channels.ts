import { WorkbenchError } from '../../core/messages';

/** Lines of requests in which only the latest matters, such as the previews of a slider. */
export class Channels {
  private readonly latest = new Map<string, AbortController>();

  /** Aborts the request before this one on the channel. */
  async run<Result>(channel: string, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const aborter = new AbortController();
    this.latest.get(channel)?.abort(new WorkbenchError('superseded', 'A newer request took its place.'));
    this.latest.set(channel, aborter);
    try {
      return await work(aborter.signal);
    } finally {
      if (this.latest.get(channel) === aborter) this.latest.delete(channel);
    }
  }

  cancel(channel: string): void {
    this.latest.get(channel)?.abort(new WorkbenchError('cancelled', 'It was cancelled.'));
  }
}
