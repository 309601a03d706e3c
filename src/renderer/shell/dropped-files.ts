import { useEventListener } from '@vueuse/core';
import { openDropped } from '../state/experiment-actions';
import { dialogIsOpen } from './commands';

/** Takes a file that is dropped, or numbers that are pasted, where nothing else takes them. */
export function useDroppedFiles(): void {
  function take(event: Event, file?: File): void {
    if (!file || event.defaultPrevented) return;
    event.preventDefault();
    if (!dialogIsOpen()) void openDropped(file);
  }

  useEventListener(
    window,
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  useEventListener(window, 'drop', (event) => take(event, event.dataTransfer?.files[0]));
  useEventListener(window, 'paste', (event) => {
    if (dialogIsOpen() || document.activeElement?.matches('input, textarea')) return;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const name = /^\s*\{\s*"/.test(text) ? 'Pasted.json' : 'Pasted text';
    take(event, /\d/.test(text) ? new File([text], name) : event.clipboardData?.files[0]);
  });
}
