import type { EntryDescription, Spec } from './fields';
import { InputError } from './messages';

/** The entry that a spec at `path` names. */
export function entryFor<Entry extends EntryDescription>(entries: readonly Entry[], spec: Spec, path: string): Entry {
  const entry = entries.find(({ type }) => type === spec.type);
  if (entry) return entry;
  throw new InputError(`${path}.type`, `must be one of ${entries.map(({ type }) => type).join(', ')}`);
}
