import { createGlobalState, usePreferredDark } from '@vueuse/core';
import { computed, watchSyncEffect } from 'vue';
import { usePreference } from './preferences';

export type ThemeChoice = 'system' | 'light' | 'dark';

/** Watch `isDark` to redraw whatever cannot use CSS variables; `token` then gives the new colours. */
export const useTheme = createGlobalState(() => {
  const choice = usePreference<ThemeChoice>('theme', 'system');
  const systemIsDark = usePreferredDark();
  const isDark = computed(() => (choice.value === 'system' ? systemIsDark.value : choice.value === 'dark'));
  watchSyncEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'));
  return { choice, isDark };
});

/** The present value of a design token, such as `token('--positive')`. */
export function token(name: `--${string}`): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}
