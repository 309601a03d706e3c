<script setup lang="ts">
import { X } from 'lucide-vue-next';
import type { FileContent } from '../../../shared/host';
import { contentOf, IconButton, pickFile, reportError, UiButton } from '../../ui';

defineProps<{ holds: 'Weights' | 'Values' }>();
const file = defineModel<FileContent>();

async function choose(): Promise<void> {
  const chosen = await pickFile();
  if (chosen) file.value = await contentOf(chosen);
}
</script>

<template>
  <span v-if="file" class="row chosen">
    <span class="truncate" :title="file.name">{{ holds }}: {{ file.name }}</span>
    <IconButton :icon="X" :label="`Remove the file of ${holds.toLowerCase()}`" @click="file = undefined" />
  </span>
  <UiButton v-else small @click="choose().catch(reportError)">{{ holds }} from a file…</UiButton>
</template>

<style scoped>
.chosen {
  max-width: 220px;
  gap: 2px;
}
</style>
