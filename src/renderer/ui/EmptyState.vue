<script setup lang="ts">
import type { Component } from 'vue';

/** The default slot says what to do; `actions` offers it. */
defineProps<{ title: string; icon?: Component }>();
</script>

<template>
  <div class="empty">
    <component :is="icon" v-if="icon" class="muted" :size="30" :stroke-width="1.4" aria-hidden="true" />
    <p class="title">{{ title }}</p>
    <p v-if="$slots.default" class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 6px;
  max-width: 440px;
  margin: auto;
  padding: 24px;
  text-align: center;
}
.title {
  font-size: var(--text-large);
  font-weight: 600;
}
.actions {
  margin-top: 8px;
}
</style>
