import { fromFailure } from '../../core/messages';
import type { Host } from '../../shared/host';
import { toPlain, type Bridge } from '../../shared/transport';

type Listener = (payload: never) => void;

/** The calls and events of a host, over either transport. `invoke` also reaches the host's own methods. */
export function link(
  bridge: Bridge,
): Pick<Host, 'call' | 'on'> & { invoke<Result>(method: string, request?: unknown): Promise<Result> } {
  const listeners = new Map<string, Set<Listener>>();
  bridge.listen((event, payload) =>
    [...(listeners.get(event) ?? [])].forEach((listener) => listener(payload as never)),
  );

  async function invoke<Result>(method: string, request?: unknown): Promise<Result> {
    const outcome = await bridge.invoke(method, toPlain(request));
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.result as Result;
  }

  return {
    invoke,
    call: (method, ...request) => invoke(method, request[0]),
    on(event, listener) {
      const ofEvent = listeners.get(event) ?? new Set();
      listeners.set(event, ofEvent.add(listener));
      return () => void ofEvent.delete(listener);
    },
  };
}
