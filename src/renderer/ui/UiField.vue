<script setup lang="ts">
import { computed, useId } from 'vue';

/** A label above a control: `<UiField label="Size" v-slot="{ control }"><input v-bind="control" class="input" /></UiField>`. */
const { help = '', error = '' } = defineProps<{ label: string; help?: string; error?: string }>();
const id = useId();
const control = computed(() => ({
  id,
  'aria-invalid': error !== '',
  'aria-describedby': error || help ? `${id}-note` : undefined,
}));
</script>

<template>
  <div class="field">
    <label :for="id" class="small muted">{{ label }}</label>
    <slot :control />
    <p v-if="error" :id="`${id}-note`" class="small error" role="alert">{{ error }}</p>
    <p v-else-if="help" :id="`${id}-note`" class="small muted">{{ help }}</p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 3px;
  min-width: 0;
}
.error {
  color: var(--danger);
}
</style>
