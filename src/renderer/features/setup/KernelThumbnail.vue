<script setup lang="ts">
import { computed } from 'vue';
import { prettyReal } from '../../../shared/format';
import { useDrafts } from '../../state/drafts';
import { withShortLists } from '../../state/experiment-text';
import { useHost, useLatest } from '../../ui';
import { useForm } from './form';
import { representativeOf } from './sweeps';

const [WIDTH, HEIGHT, MARGIN] = [88, 34, 2];

const drafts = useDrafts();
const { value: profile, failure } = useLatest(
  () => drafts.experiment,
  (experiment) => useHost().call('kernelProfile', { draft: withShortLists(representativeOf(experiment).experiment) }),
);

const form = useForm();
// A kernel that is refused has no profile of its own.
const refused = computed(() => failure.value !== undefined || /^(sweep\.)?kernel/.test(form.failure.value?.path ?? ''));

const drawing = computed(() => {
  const { x = [], k = [] } = profile.value ?? {};
  if (x.length < 2 || !k.every(Number.isFinite)) return undefined;
  const [left, right, low, high] = [x[0], x[x.length - 1], Math.min(0, ...k), Math.max(...k)];
  const heightOf = (value: number): number =>
    HEIGHT - MARGIN - ((HEIGHT - 2 * MARGIN) * (value - low)) / (high - low || 1);
  const curve = x.map((at, index) => `${(WIDTH * (at - left)) / (right - left)},${heightOf(k[index])}`).join(' ');
  const label = `The kernel for x from ${prettyReal(left, 3)} to ${prettyReal(right, 3)}`;
  return { curve, label, area: `0,${heightOf(0)} ${curve} ${WIDTH},${heightOf(0)}` };
});
</script>

<template>
  <svg :width="WIDTH" :height="HEIGHT" :class="{ refused }" role="img">
    <title>{{ drawing?.label ?? 'The kernel' }}</title>
    <polygon v-if="drawing" :points="drawing.area" />
    <polyline v-if="drawing" :points="drawing.curve" />
  </svg>
</template>

<style scoped>
polygon {
  fill: var(--accent);
  opacity: 0.14;
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.refused {
  visibility: hidden;
}
</style>
