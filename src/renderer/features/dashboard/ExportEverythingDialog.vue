<script setup lang="ts">
import { onMounted, onUnmounted, shallowRef } from 'vue';
import type { ExportProgress } from '../../../shared/api/figures';
import { fileStem } from '../../../shared/figures/style';
import { countOf } from '../../../shared/format';
import { reportError, toast, UiButton, UiDialog, UiProgress, useHost } from '../../ui';

/** Saves a folder of the project's figures, tables and experiment files. Closing it cancels that. */
const emit = defineEmits<{ close: [] }>();

const host = useHost();
const progress = shallowRef<ExportProgress>({ done: 0, total: 1, name: 'Starting' });
const stopListening = host.on('exportProgress', (latest) => (progress.value = latest));
let isOpen = true;

onMounted(async () => {
  try {
    const [{ name }, files] = await Promise.all([host.call('getProject'), host.call('exportEverything')]);
    if (isOpen && (await host.saveFolder(`${fileStem(name, 'project')}-export`, files))) {
      toast(`Exported ${countOf(files.length, 'file')}.`);
    }
  } catch (error) {
    if (isOpen) reportError(error);
  }
  if (isOpen) emit('close');
});
onUnmounted(() => {
  isOpen = false;
  stopListening();
  host.call('cancelExport').catch(reportError);
});
</script>

<template>
  <UiDialog title="Exporting every figure and table" :width="440" @close="emit('close')">
    <p class="status row">
      <span class="truncate spacer">{{ progress.name }}</span>
      <span class="muted numeric">{{ progress.done + 1 }} of {{ progress.total }}</span>
    </p>
    <UiProgress
      label="Progress of the export"
      :percent="(100 * progress.done) / progress.total"
      :text="progress.name"
    />
    <template #footer><UiButton @click="emit('close')">Cancel</UiButton></template>
  </UiDialog>
</template>

<style scoped>
.status {
  margin-bottom: 10px;
  white-space: nowrap;
}
</style>
