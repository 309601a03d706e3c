/** Writes a result to standard output, and waits until a slow reader has taken it. */
export function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** Names and messages come from other people's files: they must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** Writes a line for the user to standard error. The console ignores a reader that has left, so a run goes on. */
export function tell(message: string): void {
  console.error('%s', printable(message));
}
