import { useDebounceFn } from '@vueuse/core';
import { effectScope, ref, watch, type Ref } from 'vue';
import { useHost } from './host';
import { reportError } from './toasts';

let stored: Record<string, unknown> = {};
const preferences = new Map<string, Ref<unknown>>();
// A preference outlives the component that first asked for it.
const scope = effectScope(true);

/** Called once, before the window is mounted. */
export async function loadPreferences(): Promise<void> {
  stored = await useHost().call('getPreferences');
}

/** A value that is remembered for the user, across projects and restarts. */
export function usePreference<Value>(key: string, initial: Value): Ref<Value> {
  if (!preferences.has(key)) {
    const preference = ref(typeof stored[key] === typeof initial ? stored[key] : initial);
    const save = (value: unknown): Promise<void> => useHost().call('setPreference', { key, value }).catch(reportError);
    scope.run(() => watch(preference, useDebounceFn(save, 200), { deep: true }));
    preferences.set(key, preference);
  }
  return preferences.get(key) as Ref<Value>;
}
