const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C arrives twice under the launcher or npm: from the terminal, and forwarded. */
const ECHO_MILLISECONDS = 300;

export type StopSignal = (typeof SIGNALS)[number];

/** Calls back for each request to stop, until the returned function is called. */
export function onStopSignal(listener: (signal: StopSignal) => void): () => void {
  let lastAt = -Infinity;
  const receive = (signal: StopSignal): void => {
    if (performance.now() - lastAt < ECHO_MILLISECONDS) return;
    listener(signal);
    lastAt = performance.now();
  };
  for (const signal of SIGNALS) process.on(signal, receive);
  return () => SIGNALS.forEach((signal) => process.off(signal, receive));
}
