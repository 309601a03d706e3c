<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import type { Field } from '../../../core/fields';
import { useDrafts } from '../../state/drafts';
import { objectOr, withValue, type Address } from '../../state/json';
import { IconButton, UiButton } from '../../ui';
import FieldRow from './FieldRow.vue';
import { useForm } from './form';
import { withAxis } from './sweeps';

/** The named numbers of a formula: each is a field of its own. */
const { path, address } = defineProps<{ path: string; address: Address }>();

const drafts = useDrafts();
const form = useForm();
const fields = computed(() =>
  Object.keys(objectOr(form.read(address))).map((name): Field => ({
    name,
    label: name,
    help: `The value of ${name} in the formula.`,
    kind: 'real',
  })),
);
const newName = ref('');
const isNew = computed(
  () => /^[a-z]\w*$/i.test(newName.value) && !fields.value.some(({ name }) => name === newName.value),
);

function add(): void {
  if (!isNew.value) return;
  form.write([...address, newName.value], 1);
  newName.value = '';
}

function remove(name: string): void {
  drafts.edit(withAxis(withValue(drafts.experiment, [...address, name], undefined), `${path}.${name}`, undefined));
}
</script>

<template>
  <div v-for="field in fields" :key="field.name" class="parameter">
    <FieldRow
      class="spacer"
      :field
      :path="`${path}.${field.name}`"
      :addresses="[[...address, field.name]]"
      keep-empty
    />
    <IconButton small :icon="X" :label="`Remove parameter ${field.name}`" @click="remove(field.name)" />
  </div>
  <div class="row">
    <input
      v-model.trim="newName"
      class="input spacer"
      aria-label="Name of a new parameter"
      placeholder="new parameter"
      spellcheck="false"
      @keydown.enter="add"
    />
    <UiButton :disabled="!isNew" @click="add">Add</UiButton>
  </div>
</template>

<style scoped>
.parameter {
  display: flex;
  align-items: center;
  gap: 6px;
}
</style>
