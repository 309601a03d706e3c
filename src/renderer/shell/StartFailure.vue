<script setup lang="ts">
import { Unplug } from 'lucide-vue-next';
import { EmptyState } from '../ui';

defineProps<{ reason: string }>();
</script>

<template>
  <main class="failure">
    <EmptyState :icon="Unplug" title="The workbench could not start">{{ reason }}</EmptyState>
  </main>
</template>

<style scoped>
.failure {
  display: flex;
  height: 100%;
}
</style>
