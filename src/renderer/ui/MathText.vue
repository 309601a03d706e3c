<script setup lang="ts">
import katex from 'katex';
import { useTemplateRef, watchPostEffect } from 'vue';

const { tex, display } = defineProps<{ tex: string; display?: boolean }>();
const element = useTemplateRef('element');

watchPostEffect(() => {
  if (!element.value) return;
  try {
    katex.render(display ? `\\displaystyle ${tex}` : tex, element.value, {
      strict: 'ignore',
      maxSize: 10,
      maxExpand: 200,
    });
  } catch {
    element.value.textContent = tex;
  }
});
</script>

<template>
  <span ref="element" class="math" />
</template>

<style scoped>
.math {
  position: relative;
}
.math :deep(.katex) {
  font-size: 1.13em;
}
</style>
