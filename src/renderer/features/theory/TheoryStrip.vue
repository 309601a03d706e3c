<script setup lang="ts">
import { computed } from 'vue';
import type { TheoryCheck } from '../../../shared/analysis';
import { describeVerdict } from '../../../shared/verdicts';
import VerdictIcon from './VerdictIcon.vue';
import './verdicts.css';

const { checks = undefined } = defineProps<{ checks?: TheoryCheck[] }>();

/** Results about stationary or greedy points, whose conclusions say little of other points. */
const ONLY_WITHIN = ['derivative-exactness', 'm-optimal-count', 'cannot-be-optimal', 'greedy-count'];

const telling = computed(() =>
  checks?.filter(
    ({ id, verdict, conclusion }) =>
      verdict !== 'outside-hypotheses' || (conclusion !== undefined && !ONLY_WITHIN.includes(id)),
  ),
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
  flex: 1;
  align-items: center;
  gap: 4px;
  height: 40px;
  margin: 0;
  padding: 0 8px;
  overflow: auto hidden;
  list-style: none;
  outline-offset: -2px;
}
</style>
