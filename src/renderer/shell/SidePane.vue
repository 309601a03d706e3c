<script setup lang="ts">
import { useWindowSize } from '@vueuse/core';
import { computed } from 'vue';
import { usePreference } from '../ui';

const KEY_STEP = 16;
const LARGEST_SHARE = 0.38;

/** A pane with a handle at its right edge. Its width is remembered; a double click resets it. */
const { name, usual, least } = defineProps<{ name: string; usual: number; least: number }>();

const { width: windowWidth } = useWindowSize();
/** Zero until the user chooses: the pane then grows a little with the window. */
const chosen = usePreference(`width.${name}`, 0);
const most = computed(() => Math.max(least, Math.round(windowWidth.value * LARGEST_SHARE)));
const width = computed({
  get: () =>
    Math.max(
      least,
      Math.min(most.value, chosen.value || Math.round(usual * Math.max(1, windowWidth.value / 1280) ** 0.4)),
    ),
  set: (value) => (chosen.value = Math.max(least, Math.min(most.value, Math.round(value)))),
});
let grip = 0;

function grab(event: PointerEvent): void {
  (event.target as Element).setPointerCapture(event.pointerId);
  grip = event.clientX - width.value;
}

function drag(event: PointerEvent): void {
  if ((event.target as Element).hasPointerCapture(event.pointerId)) width.value = event.clientX - grip;
}
</script>

<template>
  <div class="pane" :style="{ width: `${width}px` }">
    <slot />
    <div
      class="handle"
      role="separator"
      tabindex="0"
      aria-orientation="vertical"
      :aria-label="`Width of the ${name} pane`"
      :aria-valuenow="width"
      :aria-valuemin="least"
      :aria-valuemax="most"
      @pointerdown.prevent="grab"
      @pointermove="drag"
      @dblclick="chosen = 0"
      @keydown.left="width -= KEY_STEP"
      @keydown.right="width += KEY_STEP"
    />
  </div>
</template>

<style scoped>
.pane {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  border-right: 1px solid var(--border);
}
.handle {
  position: absolute;
  inset: 0 -4px 0 auto;
  z-index: 5;
  width: 5px;
  outline: none;
  cursor: col-resize;
  touch-action: none;
  transition: background 0.15s;
}
.handle:hover,
.handle:focus-visible {
  background: var(--accent);
}
</style>
