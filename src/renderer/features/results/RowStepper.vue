<script setup lang="ts">
import { ChevronLeft, ChevronRight } from 'lucide-vue-next';
import type { RunSummary } from '../../../shared/api/runs';
import { formatCount } from '../../../shared/format';
import { useView } from '../../state/view';
import { IconButton } from '../../ui';

const { run } = defineProps<{ run: RunSummary; index: number }>();
const view = useView();

function go(index: number): void {
  if (Number.isInteger(index)) view.row = { id: run.id, index: Math.max(0, Math.min(run.rowCount - 1, index)) };
}
</script>

<template>
  <div class="stepper small">
    <IconButton small :icon="ChevronLeft" label="Previous row" :disabled="index === 0" @click="go(index - 1)" />
    <label class="muted">
      Row
      <input
        class="input numeric"
        inputmode="numeric"
        :value="index + 1"
        @change="go(Number(($event.target as HTMLInputElement).value) - 1)"
      />
      of {{ formatCount(run.rowCount) }}
    </label>
    <IconButton
      small
      :icon="ChevronRight"
      label="Next row"
      :disabled="index === run.rowCount - 1"
      @click="go(index + 1)"
    />
  </div>
</template>

<style scoped>
.stepper {
  display: flex;
  flex: none;
  align-items: center;
  gap: 2px;
}
.input {
  min-width: 32px;
  min-height: 24px;
  padding: 0 5px;
  color: var(--text);
  text-align: center;
  field-sizing: content;
}
</style>
