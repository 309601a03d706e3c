<script setup lang="ts">
import { computed } from 'vue';
import type { QuantityChoice } from '../../../shared/api/figures';
import { columnOf } from '../../../shared/columns';
import { UiField, UiSelect } from '../../ui';

const { quantities, none = undefined } = defineProps<{
  label: string;
  quantities: QuantityChoice[];
  /** The name of choosing nothing, where that is allowed. */
  none?: string;
}>();
const model = defineModel<string | undefined>({ required: true });

const options = computed(() => {
  const listed = quantities.map(({ name, label }) => ({ value: name, label }));
  const isMissing = model.value !== undefined && !quantities.some(({ name }) => name === model.value);
  return [
    ...(none ? [{ value: undefined, label: none }] : []),
    ...listed,
    ...(isMissing ? [{ value: model.value, label: columnOf(model.value!).label }] : []),
  ];
});
</script>

<template>
  <UiField v-slot="{ control }" :label><UiSelect v-bind="control" v-model="model" :options /></UiField>
</template>
