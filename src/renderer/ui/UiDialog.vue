<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';
import IconButton from './IconButton.vue';

/** Modal while mounted: show it with `v-if`. */
const { width = 520 } = defineProps<{ title: string; width?: number }>();
const emit = defineEmits<{ close: [] }>();

const dialog = useTemplateRef('dialog');
const titleId = useId();
onMounted(() => dialog.value?.showModal());
// Closing it, unlike removing it, gives the focus back.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog
    ref="dialog"
    class="dialog"
    :style="{ width: `${width}px` }"
    :aria-labelledby="titleId"
    @cancel.self.prevent="emit('close')"
  >
    <h2 :id="titleId" class="title truncate">{{ title }}</h2>
    <div class="body"><slot /></div>
    <div v-if="$slots.footer" class="footer row"><slot name="footer" /></div>
    <IconButton class="close" :icon="X" label="Close" @click="emit('close')" />
  </dialog>
</template>

<style scoped>
.dialog {
  max-width: calc(100vw - 48px);
  max-height: calc(100vh - 48px);
  padding: 0;
  border: 1px solid var(--border);
  border-radius: 12px;
  background: var(--surface);
  color: var(--text);
  box-shadow: var(--shadow);
}
.dialog[open] {
  display: flex;
  flex-direction: column;
}
.dialog::backdrop {
  background: rgb(10 14 20 / 45%);
}
.title {
  flex: none;
  padding: 16px 52px 8px 20px;
  font-size: var(--text-large);
}
.close {
  position: absolute;
  top: 12px;
  right: 12px;
}
.body {
  min-height: 0;
  padding: 6px 20px 20px;
  overflow: auto;
}
.footer {
  justify-content: flex-end;
  padding: 12px 20px;
  border-top: 1px solid var(--border);
}
</style>
