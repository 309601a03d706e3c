<script setup lang="ts">
import { computed } from 'vue';
import type { QuantityChoice } from '../../../shared/api/figures';
import { columnOf } from '../../../shared/columns';
import { UiField } from '../../ui';

const { quantities, none = undefined } = defineProps<{
  label: string;
  quantities: QuantityChoice[];
  /** The name of choosing nothing, where that is allowed. */
  none?: string;
}>();
const model = defineModel<string | undefined>({ required: true });

const groups = computed(() => {
  const isMissing = model.value !== undefined && !quantities.some(({ name }) => name === model.value);
  const missing = isMissing ? [{ name: model.value!, label: columnOf(model.value!).label }] : [];
  return [
    { label: 'Settings', choices: quantities.filter(({ kind }) => kind === 'setting') },
    { label: 'Results', choices: [...quantities.filter(({ kind }) => kind !== 'setting'), ...missing] },
  ].filter(({ choices }) => choices.length > 0);
});
</script>

<template>
  <UiField v-slot="{ control }" :label>
    <select
      v-bind="control"
      class="input"
      :value="model ?? ''"
      @change="model = ($event.target as HTMLSelectElement).value || undefined"
    >
      <option v-if="none" value="">{{ none }}</option>
      <optgroup v-for="group in groups" :key="group.label" :label="group.label">
        <option v-for="choice in group.choices" :key="choice.name" :value="choice.name">{{ choice.label }}</option>
      </optgroup>
    </select>
  </UiField>
</template>
