import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, because SSH may forward from another. A foreign name is how DNS rebinding would come in. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export interface Refusal {
  status: number;
  reason: string;
}

const newSecret = (): string => randomBytes(24).toString('base64url');

function matches(given: string | null | undefined, secret: string): boolean {
  const [left, right] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return left.length === right.length && timingSafeEqual(left, right);
}

export function addressOf(request: IncomingMessage): { pathname: string; query: URLSearchParams } {
  const [pathname, ...query] = (request.url ?? '').split('?');
  return { pathname, query: new URLSearchParams(query.join('?')) };
}

/** Decides who gets in. */
export class Guard {
  readonly token = newSecret();
  /** Good for one visit. It goes on a browser's command line, where other users of the machine can read it. */
  ticket = newSecret();
  /** Browsers send cookies to every port of a host, so this one opens only the scripts and fonts, never the project. */
  private readonly assetKey = newSecret();

  cookie(request: IncomingMessage): string {
    return `${this.cookiePair(request)}; Path=/; HttpOnly; SameSite=Strict`;
  }

  takeTicket(request: IncomingMessage): boolean {
    const valid = !this.refuseStranger(request) && matches(addressOf(request).query.get('ticket'), this.ticket);
    if (valid) this.ticket = newSecret();
    return valid;
  }

  refuse(request: IncomingMessage, { isAsset = false } = {}): Refusal | undefined {
    const { query } = addressOf(request);
    const cookies = isAsset && !query.has('token') ? (request.headers.cookie?.split(/; */) ?? []) : [];
    const admitted =
      matches(query.get('token'), this.token) || cookies.some((cookie) => matches(cookie, this.cookiePair(request)));
    const reason =
      'The token is missing or wrong. Open the address that "bqw serve" printed; each start has a new one.';
    return this.refuseStranger(request) ?? (admitted ? undefined : { status: 401, reason });
  }

  private cookiePair(request: IncomingMessage): string {
    return `bqw-${/\d*$/.exec(request.headers.host ?? '')}=${this.assetKey}`;
  }

  private refuseStranger({ headers: { host = '', origin } }: IncomingMessage): Refusal | undefined {
    if (!LOOPBACK_HOST.test(host)) return { status: 403, reason: 'The workbench answers only to a loopback address.' };
    if (origin === undefined || origin === `http://${host}`) return undefined;
    return { status: 403, reason: 'The workbench answers only to its own page.' };
  }
}
