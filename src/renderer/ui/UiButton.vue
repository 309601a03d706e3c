<script setup lang="ts">
import type { Component } from 'vue';

const {
  variant = 'default',
  type = 'button',
  icon = undefined,
} = defineProps<{
  variant?: 'default' | 'primary' | 'ghost' | 'danger';
  type?: 'button' | 'submit';
  icon?: Component;
  small?: boolean;
}>();
</script>

<template>
  <button :type class="button" :class="[variant, { small }]">
    <component :is="icon" v-if="icon" :size="small ? 13 : 15" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 11px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  font-weight: 500;
  white-space: nowrap;
  cursor: pointer;
}
.button:hover:enabled {
  background-image: linear-gradient(var(--hover), var(--hover));
}
.button:disabled {
  opacity: 0.5;
  cursor: default;
}
.small {
  height: 24px;
  padding: 0 8px;
}
.primary {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
  outline-offset: 1px;
}
.ghost {
  border-color: transparent;
  background: none;
}
.danger {
  color: var(--danger);
}
.button[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
