<script setup lang="ts">
import type { DiagnosticEntry } from '../../../shared/diagnostic-list';
import { MathText, NumberText } from '../../ui';

defineProps<{ title: string; entries: readonly DiagnosticEntry[] }>();
</script>

<template>
  <section>
    <h3 class="section-title">{{ title }}</h3>
    <dl class="small">
      <div v-for="{ label, tex, value, digits } in entries" :key="label" class="fact">
        <dt>{{ label }} <MathText v-if="tex" class="muted" :tex /></dt>
        <dd><NumberText :value :digits /></dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
.fact {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 8px;
  padding: 2px 0;
  border-bottom: 1px solid var(--grid);
}
</style>
