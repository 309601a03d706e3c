import { decodeFrame, encodeFrame, TRANSPORT_LIMITS } from '../../shared/transport';
import type { Bridge, Outcome, ServerMessage } from '../../shared/transport';

const RETRY_MILLISECONDS = { first: 200, longest: 3000 };

const DISCONNECTED: Outcome = {
  failure: { code: 'disconnected', message: 'The connection to the workbench was lost.' },
};
const TOO_LARGE: Outcome = {
  failure: { code: 'too-large', message: `The request is past the limit of ${TRANSPORT_LIMITS.bytes / 2 ** 20} MB.` },
};

/** The line to `bqw serve`. It connects again by itself; calls made meanwhile wait, and are sent in order. */
export class SocketBridge implements Bridge {
  private socket?: WebSocket;
  private listener: (event: string, payload: unknown) => void = () => {};
  private readonly unanswered = new Map<number, (outcome: Outcome) => void>();
  private unsent: Uint8Array<ArrayBuffer>[] = [];
  private lastId = 0;
  private failures = 0;

  constructor(private readonly address: string) {
    this.connect();
  }

  listen(listener: (event: string, payload: unknown) => void): void {
    this.listener = listener;
  }

  async invoke(method: string, request: unknown): Promise<Outcome> {
    const id = ++this.lastId;
    const frame = encodeFrame({ id, method, request });
    if (frame.length > TRANSPORT_LIMITS.bytes) return TOO_LARGE;
    if (this.socket) this.socket.send(frame);
    else this.unsent.push(frame);
    return new Promise((resolve) => this.unanswered.set(id, resolve));
  }

  private connect(): void {
    const socket = new WebSocket(this.address);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.opened(socket);
    socket.onclose = () => this.closed();
    socket.onmessage = ({ data }) => this.receive(decodeFrame(new Uint8Array(data)) as ServerMessage);
  }

  private opened(socket: WebSocket): void {
    this.socket = socket;
    for (const frame of this.unsent.splice(0)) socket.send(frame);
    if (this.failures > 0) void this.catchUp();
    this.failures = 0;
  }

  /** Events were missed, so the window is told to read everything again. */
  private async catchUp(): Promise<void> {
    this.listener('connection', { connected: true });
    const outcome = await this.invoke('getProject', undefined);
    if ('result' in outcome) this.listener('projectChanged', outcome.result);
  }

  private closed(): void {
    if (this.socket) {
      // Whether these were carried out is unknown, so they are not sent again.
      for (const resolve of this.unanswered.values()) resolve(DISCONNECTED);
      this.unanswered.clear();
      this.socket = undefined;
    }
    if (this.failures === 0) this.listener('connection', { connected: false });
    setTimeout(
      () => this.connect(),
      Math.min(RETRY_MILLISECONDS.longest, RETRY_MILLISECONDS.first * 2 ** this.failures++),
    );
  }

  private receive(message: ServerMessage): void {
    if ('event' in message) return this.listener(message.event, message.payload);
    this.unanswered.get(message.id)?.(message);
    this.unanswered.delete(message.id);
  }
}
