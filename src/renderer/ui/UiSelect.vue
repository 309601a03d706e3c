<script setup lang="ts" generic="Value">
import { computed } from 'vue';

export interface SelectOption<Value> {
  value: Value;
  label: string;
  /** Disables the option, and says why. */
  unavailable?: string;
}

const { options } = defineProps<{
  options: readonly SelectOption<Value>[];
  /** The accessible name, where no label element gives one. */
  label?: string;
}>();
const model = defineModel<Value>({ required: true });

const keyOf = (option: SelectOption<Value>, index: number): string =>
  typeof option.value === 'object' || option.value === undefined ? `#${index}` : String(option.value);
const chosen = computed(() => options.map(keyOf)[options.findIndex((option) => option.value === model.value)]);

function choose(event: Event): void {
  model.value = options[(event.target as HTMLSelectElement).selectedIndex].value;
}
</script>

<template>
  <select class="input select" :aria-label="label" :value="chosen" @change="choose">
    <option
      v-for="(option, index) in options"
      :key="index"
      :value="keyOf(option, index)"
      :disabled="option.unavailable !== undefined && option.value !== model"
    >
      {{ option.label }}{{ option.unavailable && option.value !== model ? ` — ${option.unavailable}` : '' }}
    </option>
  </select>
</template>

<style scoped>
.select {
  max-width: 100%;
  height: var(--control);
  padding: 0 4px;
  text-overflow: ellipsis;
}
</style>
