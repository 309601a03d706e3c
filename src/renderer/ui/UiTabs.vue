<script setup lang="ts" generic="Value extends string">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';

/** The default slot is the panel of the chosen tab; `actions` goes at the end of the tab bar. */
defineProps<{ tabs: readonly { value: Value; label: string; badge?: string | number }[]; label: string }>();
const model = defineModel<Value>({ required: true });
</script>

<template>
  <TabsRoot v-model="model" class="tabs">
    <div class="bar">
      <TabsList class="list" :aria-label="label">
        <TabsTrigger v-for="tab in tabs" :key="tab.value" class="tab" :value="tab.value">
          {{ tab.label }}
          <span v-if="tab.badge" class="badge">{{ tab.badge }}</span>
        </TabsTrigger>
      </TabsList>
      <slot name="actions" />
    </div>
    <TabsContent :key="model" class="panel" :value="model"><slot /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs,
.panel {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}
.panel {
  overflow: auto;
}
.bar {
  display: flex;
  flex: none;
  align-items: center;
  gap: 2px;
  padding: 0 8px 0 4px;
  border-bottom: 1px solid var(--border);
}
.list {
  display: flex;
  margin-right: auto;
}
.tab {
  height: 36px;
  margin-bottom: -1px;
  padding: 0 10px;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--text-muted);
  font-weight: 500;
  white-space: nowrap;
  cursor: pointer;
  outline-offset: -4px;
}
.tab:hover {
  color: var(--text);
}
.tab[data-state='active'] {
  border-color: var(--accent);
  color: var(--text);
}
.badge {
  padding: 1px 6px;
  border-radius: 9px;
  background: var(--accent-soft);
  color: var(--accent);
  font-size: 11px;
}
</style>
