<script setup lang="ts">
import { computed } from 'vue';
import MathText from './MathText.vue';

/** The product's own prose, with TeX between dollar signs. Not for users' names and notes. */
const { text } = defineProps<{ text: string }>();
/** Prose, a formula, the punctuation that must stay on the formula's line, and so on. */
const pieces = computed(() => text.split(/\$([^$]+)\$([,.;:?)]*)/));
</script>

<template>
  <span>
    <template v-for="(piece, index) in pieces" :key="index">
      <template v-if="index % 3 === 0">{{ piece }}</template>
      <MathText
        v-else-if="index % 3 === 1"
        :tex="pieces[index + 1] ? `${piece}\\nobreak\\text{${pieces[index + 1]}}` : piece"
      />
    </template>
  </span>
</template>
