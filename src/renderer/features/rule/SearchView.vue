<script setup lang="ts">
import { Square } from 'lucide-vue-next';
import { computed } from 'vue';
import { log10Abs } from '../../../core/real';
import type { Spec } from '../../../shared/experiment';
import type { Figure, Panel } from '../../../shared/figures/figure';
import { countOf } from '../../../shared/format';
import { NumberText, reportError, UiButton, useHost, useLatest } from '../../ui';
import FigureView from '../chart/FigureView.vue';
import { drawRule } from './rule-figure';
import type { LiveSearch } from './search-progress';
import { weightsOf } from '../../../shared/weights';

const { search } = defineProps<{ search: LiveSearch }>();

/** A search works to fewer digits than the rule that it ends with. */
const SEARCH_DIGITS = 4;

const host = useHost();
const { value: run } = useLatest(
  () => search.runId,
  (id) => host.call('getRun', { id }),
);

const measure = computed((): Spec => {
  const { experiment } = run.value ?? {};
  const swept = Object.keys(experiment?.sweep ?? {}).some((path) => path.startsWith('measure'));
  return experiment && !swept ? experiment.measure : { type: 'unknown' };
});

const figure = computed((): Figure => {
  const { points, weights } = search.latest;
  const known = weightsOf(weights ?? points.map(() => 0), SEARCH_DIGITS);
  const [rule] = drawRule({ points, weights: known, measure: measure.value, mode: 'weights', axes: [0, 1], log: false })
    .figure.panels;
  // Without weights the symbols stand for the points alone, and the legend must not call them zeros.
  if (!weights)
    rule.marks = rule.marks.map((mark) =>
      'indices' in mark ? { ...mark, label: 'points', details: undefined } : mark,
    );
  const history = search.history.filter(({ variance }) => Number.isFinite(log10Abs(variance)));
  const [x, y] = [history.map(({ seconds }) => seconds), history.map(({ variance }) => log10Abs(variance))];
  const descent: Panel = {
    x: { label: 'Seconds' },
    y: { label: 'Best variance', log: true },
    marks: [{ type: 'line', x, y, colour: 'ink', shape: 'circle' }],
  };
  return { name: 'The search so far', panels: [rule, descent], columns: 2 };
});

const stop = (): Promise<void> => host.call('cancelRun', { id: search.runId }).catch(reportError);
</script>

<template>
  <section class="search" aria-label="Search in progress">
    <div class="toolbar">
      <strong>Searching</strong>
      <progress :value="search.latest.done" aria-label="Progress of the search" />
      <span
        >{{ countOf(search.latest.points.length, 'point') }}, variance
        <NumberText :value="search.latest.variance" :digits="SEARCH_DIGITS"
      /></span>
      <span class="spacer" />
      <UiButton :icon="Square" @click="stop">Stop and keep the best</UiButton>
    </div>
    <FigureView class="chart" :figure :zoomable="false" :exportable="false" />
  </section>
</template>

<style scoped>
.search {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
.chart {
  margin: 10px;
}
</style>
