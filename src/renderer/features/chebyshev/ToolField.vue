<script setup lang="ts">
import { computed, useId } from 'vue';
import type { Field } from '../../../core/fields';
import type { Failure } from '../../../core/messages';
import { MathText } from '../../ui';
import FieldFailure from '../setup/FieldFailure.vue';
import ValueControl from '../setup/ValueControl.vue';

const {
  field,
  path,
  failure = undefined,
  labelOf = undefined,
} = defineProps<{ field: Field; path: string; failure?: Failure; labelOf?: (option: unknown) => string }>();
const model = defineModel<unknown>({ required: true });

const id = useId();
const own = computed(() => (`${failure?.path}.`.startsWith(`${path}.`) ? failure : undefined));
const control = computed(() => ({ id, 'aria-label': field.label, 'aria-invalid': own.value !== undefined }));
const isWide = computed(() => field.kind.startsWith('formula') || (field.kind === 'reals' && !path.includes('.')));
</script>

<template>
  <div class="field" :class="{ wide: isWide }" :title="field.help">
    <label :for="id"
      >{{ field.label }}&nbsp;<MathText v-if="field.symbol" class="muted" :tex="field.symbol" aria-hidden="true"
    /></label>
    <ValueControl v-model="model" :field :control :label-of />
    <FieldFailure v-if="own" class="whole" :failure="own" :text="Array.isArray(model) ? model[0] : model" />
    <p v-else-if="isWide" class="small muted">{{ field.help }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 112px minmax(0, 1fr);
  align-items: center;
  gap: 2px 6px;
}
.wide {
  grid-template-columns: minmax(0, 1fr);
}
.whole {
  grid-column: 1 / -1;
}
</style>
