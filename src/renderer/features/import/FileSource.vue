<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { FileUp, FolderOpen } from 'lucide-vue-next';
import { ref } from 'vue';
import type { FileContent } from '../../../shared/host';
import { contentOf, pickFile, reportError, UiButton } from '../../ui';

/** Takes a file by dialog, drop or paste, for as long as it is mounted. The default slot says what it may hold. */
const file = defineModel<FileContent>();
const hovering = ref(false);

function take(chosen?: File): void {
  if (chosen) contentOf(chosen).then((content) => (file.value = content), reportError);
}

function receive(event: Event, transfer: DataTransfer | null): void {
  const text = transfer?.getData('text/plain') ?? '';
  event.preventDefault();
  hovering.value = false;
  // A spreadsheet puts a picture of its cells beside their text.
  if (event.type === 'paste' && text.trim() !== '')
    file.value = { name: 'Pasted text', bytes: new TextEncoder().encode(text) };
  else take(transfer?.files[0]);
}

useEventListener(window, 'dragover', (event) => {
  event.preventDefault();
  hovering.value = true;
});
useEventListener(window, 'dragleave', () => (hovering.value = false));
useEventListener(window, 'drop', (event) => receive(event, event.dataTransfer));
useEventListener(window, 'paste', (event) => receive(event, event.clipboardData));
</script>

<template>
  <div v-if="file" class="row">
    <strong class="truncate" :title="file.name">{{ file.name }}</strong>
    <span class="muted truncate"><slot name="summary" /></span>
    <span class="spacer" />
    <UiButton small :icon="FolderOpen" @click="pickFile().then(take)">Another file…</UiButton>
  </div>
  <div v-else class="zone stack" :class="{ hovering }">
    <FileUp class="muted" :size="30" :stroke-width="1.4" aria-hidden="true" />
    <p><strong>Drop a file here, or paste its contents</strong></p>
    <p class="muted"><slot /></p>
    <UiButton :icon="FolderOpen" @click="pickFile().then(take)">Choose a file…</UiButton>
  </div>
</template>

<style scoped>
.zone {
  align-items: center;
  padding: 36px 48px;
  border: 1.5px dashed var(--border-strong);
  border-radius: var(--radius-large);
  text-align: center;
}

.hovering {
  border-color: var(--accent);
  background: var(--accent-soft);
}
</style>
