<script setup lang="ts">
import { computed } from 'vue';
import MathText from './MathText.vue';

/** The product's own prose, with TeX between dollar signs. Not for users' names and notes. */
const { text } = defineProps<{ text: string }>();
const pieces = computed(() => text.split(/\$([^$]+)\$/));
</script>

<template>
  <span>
    <template v-for="(piece, index) in pieces" :key="index">
      <MathText v-if="index % 2" :tex="piece" />
      <template v-else>{{ piece }}</template>
    </template>
  </span>
</template>
