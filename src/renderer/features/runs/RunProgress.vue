<script setup lang="ts">
import { computed } from 'vue';
import type { RunSummary } from '../../../shared/api/runs';
import { formatDuration } from '../../../shared/format';
import { useRuns } from '../../state/runs';
import { UiProgress } from '../../ui';

const { run } = defineProps<{ run: RunSummary }>();
const runs = useRuns();
const progress = computed(() => runs.progress.get(run.id));
const percent = computed(() => Math.floor(100 * (progress.value?.done ?? run.rowsDone / run.rowCount)));
const text = computed(() => {
  if (run.status === 'waiting') return 'waiting';
  const left = progress.value?.secondsLeft;
  return `${percent.value} %${left === undefined ? '' : `, ${formatDuration(Math.max(1, left))} left`}`;
});
</script>

<template>
  <span class="progress row">
    <UiProgress class="track" :label="`Progress of ${run.name}`" :percent :text />
    <span class="text small muted numeric">{{ text }}</span>
  </span>
</template>

<style scoped>
.progress {
  flex: none;
}
.track {
  width: 140px;
}
.text {
  min-width: 98px;
  white-space: nowrap;
}
</style>
