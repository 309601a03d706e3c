<script setup lang="ts" generic="Value">
import { useId } from 'vue';

defineProps<{ options: readonly { value: Value; label: string }[]; label: string }>();
const model = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <div class="segmented" role="radiogroup" :aria-label="label">
    <label v-for="(option, index) in options" :key="index">
      <input type="radio" :name :checked="option.value === model" @change="model = option.value" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segmented {
  display: inline-flex;
  flex: none;
  padding: 2px;
  border-radius: 7px;
  background: var(--surface-sunken);
}
label {
  position: relative;
  flex: 1;
  padding: 0 9px;
  border-radius: 5px;
  color: var(--text-muted);
  font-size: var(--text-small);
  font-weight: 500;
  line-height: 24px;
  text-align: center;
  white-space: nowrap;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  border-radius: inherit;
  appearance: none;
  cursor: pointer;
}
label:has(:checked) {
  background: var(--surface-raised);
  color: var(--text);
  box-shadow: 0 1px 2px rgb(0 0 0 / 18%);
}
</style>
