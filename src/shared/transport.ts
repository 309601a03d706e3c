/** How calls and events travel between a window and the workbench. */
import { InputError, type Failure } from '../core/messages';

export const TRANSPORT_LIMITS = {
  /** One request over the server's socket. */
  bytes: 160 * 2 ** 20,
  /** Lists and objects within each other. */
  nesting: 96,
} as const;

/** Errors lose all but their message at Electron's boundaries, so failures travel as values. */
export type Outcome = { result: unknown } | { failure: Failure };

export interface CallMessage {
  id: number;
  method: string;
  request?: unknown;
}

export type ServerMessage = ({ id: number } & Outcome) | { event: string; payload: unknown };

/** What the preload gives the page, as `window.workbenchBridge`. */
export interface Bridge {
  invoke(method: string, request: unknown): Promise<Outcome>;
  listen(listener: (event: string, payload: unknown) => void): void;
}

export const IPC_CHANNELS = { call: 'workbench:call', event: 'workbench:event' } as const;

/** A deep copy without Vue's proxies, which cannot be cloned, and without the rest of a subarray's buffer. */
export function toPlain(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > TRANSPORT_LIMITS.nesting) throw new InputError('', 'The request is nested too deeply.');
  if (value instanceof Uint8Array) return value.length === value.buffer.byteLength ? value : new Uint8Array(value);
  if (Array.isArray(value)) return Array.from(value, (item) => toPlain(item, depth + 1));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, toPlain(item, depth + 1)]));
}

const ATTACHED = '$attached';

/** A frame is the length of its JSON, the JSON, and then the bytes that the JSON refers to by their range. */
export function encodeFrame(message: CallMessage | ServerMessage): Uint8Array<ArrayBuffer> {
  const attachments: Uint8Array[] = [];
  let attached = 0;
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    if (typeof value !== 'object') return value;
    // A Buffer has been through its toJSON by now.
    const original = this[key];
    if (!(original instanceof Uint8Array)) return value;
    attachments.push(original);
    return { [ATTACHED]: [attached, (attached += original.length)] };
  });
  const text = new TextEncoder().encode(json);
  const frame = new Uint8Array(4 + text.length + attached);
  new DataView(frame.buffer).setUint32(0, text.length);
  let offset = 4;
  for (const part of [text, ...attachments]) {
    frame.set(part, offset);
    offset += part.length;
  }
  return frame;
}

export function decodeFrame(frame: Uint8Array): unknown {
  const end = 4 + new DataView(frame.buffer, frame.byteOffset, frame.length).getUint32(0);
  const json = new TextDecoder().decode(frame.subarray(4, end));
  if (!json.includes(`"${ATTACHED}":[`)) return JSON.parse(json);
  const attachments = new Uint8Array(frame.subarray(end));
  return JSON.parse(json, (_key, value) => {
    const range: unknown = value?.[ATTACHED];
    return Array.isArray(range) ? attachments.subarray(range[0], range[1]) : value;
  });
}
