<script setup lang="ts">
/** Its text is the default slot; without one, give `label`. */
defineProps<{ label?: string; disabled?: boolean }>();
const model = defineModel<boolean>({ required: true });
</script>

<template>
  <label class="switch">
    <input v-model="model" type="checkbox" role="switch" :aria-label="$slots.default ? undefined : label" :disabled />
    <slot />
  </label>
</template>

<style scoped>
.switch {
  display: inline-flex;
  align-items: center;
  gap: 7px;
  min-height: 24px;
  cursor: pointer;
}
.switch:has(:disabled) {
  opacity: 0.55;
  cursor: default;
}
input {
  flex: none;
  width: 28px;
  height: 16px;
  margin: 0;
  border-radius: 8px;
  background: radial-gradient(circle, var(--surface) 5.5px, transparent 6.25px) left / 16px no-repeat var(--switch-off);
  appearance: none;
  cursor: inherit;
  outline-offset: 1px;
  transition: background 0.12s;
}
input:checked {
  background-color: var(--accent);
  background-position: right;
}
</style>
