import { reactive } from 'vue';
import type { Real } from '../../../core/real';

/** A pinned point never moves, so its coordinates name it through edits, searches and changes of tab. */
const pins = reactive(new Set<string>());

const keyOf = (point: readonly Real[]): string => String(point.map(Number));

export function isPinned(point: readonly Real[]): boolean {
  return pins.has(keyOf(point));
}

export function setPinned(point: readonly Real[], pinned: boolean): void {
  if (pinned) pins.add(keyOf(point));
  else pins.delete(keyOf(point));
}

export function pinnedIndices(points: readonly Real[][]): number[] {
  return pins.size === 0 ? [] : [...points.keys()].filter((index) => isPinned(points[index]));
}
