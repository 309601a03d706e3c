<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{
  icon: Component;
  /** The accessible name and the tooltip. */
  label: string;
  /** Makes it a toggle. */
  pressed?: boolean;
  small?: boolean;
}>();
</script>

<template>
  <button
    type="button"
    class="icon-button"
    :class="{ small }"
    :aria-label="label"
    :title="label"
    :aria-pressed="pressed"
  >
    <component :is="icon" :size="small ? 14 : 16" aria-hidden="true" />
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: var(--control);
  height: var(--control);
  padding: 0;
  border: 0;
  border-radius: var(--radius);
  background: none;
  color: var(--text-muted);
  cursor: pointer;
}
.small {
  width: 24px;
  height: 24px;
}
.icon-button:hover:enabled {
  background: var(--hover);
  color: var(--text);
}
.icon-button:disabled {
  opacity: 0.4;
  cursor: default;
}
.icon-button[aria-pressed='true']:enabled {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
