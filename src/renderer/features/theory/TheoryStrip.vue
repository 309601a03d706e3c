<script setup lang="ts">
import { computed } from 'vue';
import type { TheoryCheck } from '../../../shared/analysis';
import { describeVerdict } from '../../../shared/verdicts';
import VerdictIcon from './VerdictIcon.vue';
import './verdicts.css';

const { checks = undefined } = defineProps<{ checks?: TheoryCheck[] }>();

/** Those with something to say about this rule. */
const telling = computed(() =>
  checks?.filter(({ verdict, conclusion }) => verdict !== 'outside-hypotheses' || conclusion !== undefined),
);
</script>

<template>
  <ul class="strip" aria-label="Theory checks" tabindex="0">
    <li v-if="!telling" class="muted small">Checking the paper’s results…</li>
    <li
      v-for="check in telling"
      :key="check.id"
      class="verdict"
      :class="check.verdict"
      :data-check="check.id"
      :title="`${check.title}\n${describeVerdict(check)}\n${check.finding}`"
    >
      <VerdictIcon :check />
      {{ check.name }}
      <span class="visually-hidden">{{ describeVerdict(check) }}</span>
    </li>
  </ul>
</template>

<style scoped>
/* One line of a fixed height, so that the chart does not jump as verdicts change under a drag. */
.strip {
  position: relative;
  display: flex;
  flex: none;
  align-items: center;
  gap: 4px;
  height: 36px;
  margin: 0;
  padding: 0 8px;
  overflow: auto hidden;
  border-top: 1px solid var(--border);
  list-style: none;
  outline-offset: -2px;
}
</style>
