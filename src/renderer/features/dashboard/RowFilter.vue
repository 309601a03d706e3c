<script setup lang="ts">
import { computed } from 'vue';
import type { QuantityChoice } from '../../../shared/api/figures';
import { formatSetting } from '../../../shared/format';
import { UiField, UiSelect, type SelectOption } from '../../ui';

/** A choice of one value, or all, for each swept parameter. */
const { quantities } = defineProps<{ quantities: QuantityChoice[] }>();
const where = defineModel<Record<string, unknown> | undefined>({ required: true });

const filters = computed(() => {
  const names = new Set([
    ...quantities.filter(({ values }) => values).map(({ name }) => name),
    ...Object.keys(where.value ?? {}),
  ]);
  return [...names].map((name) => {
    const { label = name, values = [] } = quantities.find((quantity) => quantity.name === name) ?? {};
    const wanted = where.value?.[name];
    const options: SelectOption<string>[] = [
      { value: '', label: 'All' },
      ...values.map((choice) => ({ value: JSON.stringify(choice.value), label: choice.label })),
    ];
    const chosen = JSON.stringify(wanted) ?? '';
    if (!options.some(({ value }) => value === chosen))
      options.splice(1, 0, { value: chosen, label: formatSetting(wanted) });
    return { name, label: `Only ${label.toLowerCase()}`, options, chosen };
  });
});

function choose(name: string, json: string): void {
  const others = Object.entries(where.value ?? {}).filter(([other]) => other !== name);
  where.value = Object.fromEntries(json ? [...others, [name, JSON.parse(json)]] : others);
}
</script>

<template>
  <UiField v-for="{ name, label, options, chosen } in filters" v-slot="{ control }" :key="name" :label>
    <UiSelect v-bind="control" :model-value="chosen" :options @update:model-value="choose(name, $event)" />
  </UiField>
</template>
