<script setup lang="ts">
import { partsOf, type Label } from '../../../shared/figures/label';
import { MathText } from '../../ui';

defineProps<{ label: Label }>();
</script>

<template>
  <span>
    <template v-for="(part, index) in partsOf(label)" :key="index">
      <template v-if="typeof part === 'string'">{{ part }}</template>
      <MathText v-else :tex="part.tex" />
    </template>
  </span>
</template>
