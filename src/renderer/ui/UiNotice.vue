<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-vue-next';

const { tone = 'info' } = defineProps<{ tone?: 'info' | 'success' | 'warning' | 'danger' }>();
const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };
</script>

<template>
  <div class="notice" :class="tone" :role="tone === 'danger' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" class="icon" :size="15" aria-hidden="true" />
    <div class="text"><slot /></div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  padding: 6px 10px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  --tone: var(--accent);
}
.icon {
  color: var(--tone);
}
.text {
  flex: 1;
  min-width: 0;
  overflow-wrap: anywhere;
}
.success {
  background: var(--success-soft);
  --tone: var(--success);
}
.warning {
  background: var(--warning-soft);
  --tone: var(--warning);
}
.danger {
  background: var(--danger-soft);
  --tone: var(--danger);
}
</style>
