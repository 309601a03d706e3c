import type { Host } from '../../shared/host';

let current: Host | undefined;

/** Called once, before the window is mounted. */
export function provideHost(host: Host): void {
  current = host;
}

/** Works anywhere: in components, stores and plain functions. */
export function useHost(): Host {
  if (!current) throw new Error('The host is not connected yet.');
  return current;
}
