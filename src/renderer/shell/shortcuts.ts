import type { Command } from '../../shared/commands';
import { useHost } from '../ui';

const IS_MAC = navigator.userAgent.includes('Mac');
const MAC_KEYS: Record<string, string> = { CmdOrCtrl: '⌘', Shift: '⇧', Alt: '⌥', Enter: '↩' };

export function shortcutOf({ shortcut, browserShortcut }: Command): string | undefined {
  return useHost().kind === 'browser' ? (browserShortcut ?? shortcut) : shortcut;
}

/** As the platform writes it: `⇧⌘S` or `Ctrl+Shift+S`. */
export function shortcutLabel(shortcut = ''): string {
  if (!IS_MAC) return shortcut.replace('CmdOrCtrl', 'Ctrl');
  return shortcut
    .replace('CmdOrCtrl+Shift', 'Shift+CmdOrCtrl')
    .split('+')
    .map((key) => MAC_KEYS[key] ?? key)
    .join('');
}

export function matchesShortcut(event: KeyboardEvent, shortcut?: string): boolean {
  if (!shortcut) return false;
  const keys = shortcut.split('+');
  const key = keys[keys.length - 1];
  // Option changes the character on a Mac, so there the key's position counts; but not while text is being typed.
  const byPosition = IS_MAC && event.altKey && !(event.target as Element).matches('input, textarea');
  const pressed = byPosition ? event.code.replace(/^(Key|Digit)/, '') : event.key;
  return (
    pressed?.toLowerCase() === key.toLowerCase() &&
    (IS_MAC ? event.metaKey : event.ctrlKey) === keys.includes('CmdOrCtrl') &&
    event.altKey === keys.includes('Alt') &&
    (event.shiftKey === keys.includes('Shift') || !/^\w+$/.test(key))
  );
}
