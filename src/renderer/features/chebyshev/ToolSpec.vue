<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../../core/fields';
import type { Failure } from '../../../core/messages';
import type { CatalogueChoice } from '../../../shared/api/experiments';
import { objectOr, withValue } from '../../state/json';
import ToolField from './ToolField.vue';

/** A kernel or a measure: its type, then that type's fields. */
const {
  field,
  choices,
  failure = undefined,
} = defineProps<{ field: Field; choices: CatalogueChoice[]; failure?: Failure }>();
const model = defineModel<unknown>({ required: true });

const spec = computed(() => objectOr(model.value));
const typeField = computed((): Field => ({
  ...field,
  default: undefined,
  kind: 'choice',
  options: choices.map(({ type }) => type),
}));
const choiceOf = (type: unknown): CatalogueChoice | undefined => choices.find((choice) => choice.type === type);
/** A formula's parameters are edited as JSON. */
const fields = computed(() =>
  (choiceOf(spec.value.type)?.fields ?? [])
    .filter(({ name }) => name !== 'form')
    .map((part): Field => (part.kind === 'parameters' ? { ...part, kind: 'json' } : part)),
);
</script>

<template>
  <fieldset class="stack" :aria-label="`${field.label} settings`">
    <ToolField
      :field="typeField"
      :path="`${field.name}.type`"
      :failure
      :label-of="(type) => choiceOf(type)?.label ?? String(type)"
      :model-value="spec.type"
      @update:model-value="model = choiceOf($event)?.example"
    />
    <ToolField
      v-for="part in fields"
      :key="`${spec.type}.${part.name}`"
      :field="part"
      :path="`${field.name}.${part.name}`"
      :failure
      :model-value="spec[part.name]"
      @update:model-value="model = withValue(spec, [part.name], $event)"
    />
  </fieldset>
</template>

<style scoped>
fieldset {
  gap: 4px;
  min-width: 0;
  margin: 2px -8px;
  padding: 8px;
  border: 0;
  border-radius: var(--radius);
  background: var(--bg);
}
</style>
