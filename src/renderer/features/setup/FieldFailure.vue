<script setup lang="ts">
import type { Failure } from '../../../core/messages';

/** `text` is the formula that the failure's position points into. */
const { text = undefined } = defineProps<{ failure: Failure; text?: unknown }>();
</script>

<template>
  <div class="failure small" role="alert" data-failure>
    <code v-if="failure.position !== undefined && typeof text === 'string'" aria-hidden="true"
      >{{ text.slice(0, failure.position) }}<mark>{{ text[failure.position] ?? ' ' }}</mark
      >{{ text.slice(failure.position + 1) }}</code
    >
    {{ failure.message }}
  </div>
</template>

<style scoped>
.failure {
  padding: 5px 8px;
  border-radius: var(--radius);
  background: var(--danger-soft);
  color: var(--danger);
  overflow-wrap: anywhere;
}
code {
  display: block;
  color: var(--text);
  white-space: pre-wrap;
}
mark {
  border-radius: 2px;
  background: var(--danger);
  color: var(--surface);
}
</style>
