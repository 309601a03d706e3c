<script setup lang="ts">
import { computed } from 'vue';
import { LIMITS } from '../../../core/limits';
import { useDrafts } from '../../state/drafts';
import { useForm } from './form';
import { dimensionOf, specsAt, withDimension } from './specs';

const drafts = useDrafts();
const { hint } = useForm();
const dimension = computed(() => {
  const dimensions = new Set(specsAt(drafts.experiment, 'measure').map(dimensionOf));
  return dimensions.size === 1 ? [...dimensions][0] : undefined;
});

function resize(event: Event): void {
  const input = event.target as HTMLInputElement;
  if (input.validity.valid) drafts.edit(withDimension(drafts.experiment, input.valueAsNumber), 'dimension');
  else input.reportValidity();
}

function explain(): void {
  hint.value = 'Lengthens or shortens every list that has a number for each axis.';
}
</script>

<template>
  <label v-if="dimension" class="dimension" @pointerenter="explain" @focusin="explain">
    Dimension
    <input
      class="input numeric"
      type="number"
      required
      min="1"
      :max="LIMITS.dimension"
      :value="dimension"
      @change="resize"
    />
  </label>
</template>

<style scoped>
.dimension {
  display: grid;
  grid-template-columns: var(--label-width) minmax(0, 1fr) 24px;
  align-items: center;
  gap: 6px;
}
</style>
