<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { useTemplateRef, watch } from 'vue';
import IconButton from './IconButton.vue';
import { dismissToast, toasts } from './toasts';
import UiButton from './UiButton.vue';
import UiNotice from './UiNotice.vue';

const stack = useTemplateRef('stack');

// Entering the top layer anew puts the toasts above any open dialog.
watch(toasts, () => {
  stack.value?.togglePopover(false);
  stack.value?.togglePopover(toasts.value.length > 0);
});
</script>

<template>
  <div ref="stack" class="toasts" popover="manual">
    <UiNotice v-for="{ id, message, tone, action } in toasts" :key="id" class="toast" :tone>
      {{ message }}
      <template #actions>
        <UiButton v-if="action" small @click="(dismissToast(id), action.run())">{{ action.label }}</UiButton>
        <IconButton small :icon="X" label="Dismiss" @click="dismissToast(id)" />
      </template>
    </UiNotice>
  </div>
</template>

<style scoped>
.toasts {
  inset: auto 16px 42px auto;
  max-width: 480px;
  padding: 0;
  overflow: visible;
  border: 0;
  background: none;
  color: inherit;
}
.toast {
  margin-top: 8px;
  box-shadow: var(--shadow);
}
</style>
