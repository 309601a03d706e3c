<script setup lang="ts">
import { Check, CircleCheck, CircleHelp, CircleX, Minus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import type { TheoryCheck } from '../../../shared/analysis';

const { check } = defineProps<{ check: TheoryCheck }>();

/** A ringed sign is a theorem's; a bare one is only what this rule does. */
const icon = computed(() => {
  const { verdict, conclusion } = check;
  if (verdict !== 'outside-hypotheses')
    return { holds: CircleCheck, violated: CircleX, undecided: CircleHelp }[verdict];
  return conclusion === undefined ? Minus : conclusion ? Check : X;
});
</script>

<template>
  <component :is="icon" :size="14" aria-hidden="true" />
</template>
