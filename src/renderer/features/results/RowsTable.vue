<script setup lang="ts">
import { watchThrottled } from '@vueuse/core';
import { Download, Hourglass } from 'lucide-vue-next';
import { computed } from 'vue';
import type { RunSummary } from '../../../shared/api/runs';
import { columnValue, type Column } from '../../../shared/columns';
import { formatCount, formatSetting } from '../../../shared/format';
import type { Row } from '../../../shared/row';
import { showRow } from '../../state/navigation';
import { isActive, useRuns } from '../../state/runs';
import { useView } from '../../state/view';
import { EmptyState, UiButton, UiSelect, useHost, usePreference, VirtualTable, type TableColumn } from '../../ui';
import { useRowPages } from './row-pages';
import RowCell from './RowCell.vue';

const { run } = defineProps<{ run: RunSummary }>();

const REFRESH_MS = 500;
const CHARACTER_WIDTH = 7.6;
const DIGIT_CHOICES = [3, 4, 6, 10, 16].map((value) => ({ value, label: `${value} digits` }));

const [runs, view] = [useRuns(), useView()];
const most = usePreference('tableDigits', 4);
const count = computed(() => runs.rowsDone(run));
const {
  columns: known,
  rowAt,
  show,
  refresh,
} = useRowPages((offset, limit) => useHost().call('getRows', { id: run.id, offset, limit }));
watchThrottled([count, () => run.status], refresh, { throttle: REFRESH_MS });

function widthOf(column: Column): number {
  const first = rowAt(0)?.row;
  const setting = Math.min(40, formatSetting(first && columnValue(first, column.path)).length + 2);
  const characters = { real: most.value + 7, count: 5, text: 8, setting }[column.kind];
  return Math.ceil(20 + Math.max(characters * CHARACTER_WIDTH, column.tex ? 0 : column.label.length * 6.6));
}

const columns = computed((): (TableColumn & { source?: Column })[] => [
  { key: 'index', label: 'Row', width: 28 + formatCount(run.rowCount).length * CHARACTER_WIDTH + 12 },
  ...known.value
    .filter(({ path }) => path !== 'repeat' || (runs.experiments.get(run.id)?.repeats ?? 1) > 1)
    .map((column) => ({
      key: column.path,
      label: column.label,
      tex: column.tex,
      width: widthOf(column),
      source: column,
    })),
  { key: 'remarks', label: 'Notices and errors', width: 420, left: true },
]);

const remarksOf = ({ error, notices }: Row): string =>
  [...(error ? [error] : []), ...notices].map(({ message }) => message).join(' ');
const selected = computed(() => (view.row?.id === run.id && count.value === run.rowCount ? view.row.index : -1));

function open(position: number): void {
  const found = rowAt(position);
  if (found) showRow({ id: run.id, index: found.index });
}
</script>

<template>
  <EmptyState
    v-if="count === 0"
    :icon="Hourglass"
    :title="isActive(run) ? 'Waiting for the first row' : 'This run has no rows'"
  />
  <template v-else>
    <div class="toolbar">
      <span class="muted spacer">Click a row to open its rule.</span>
      <UiSelect v-model="most" :options="DIGIT_CHOICES" label="Digits shown, where that many are trusted" />
      <UiButton :icon="Download" @click="view.dialog = { kind: 'table-export', id: run.id }">Export…</UiButton>
    </div>
    <VirtualTable :columns :row-count="count" :selected label="Rows" @range="show" @activate="open">
      <template #cell="{ index, column }">
        <template v-for="{ row, index: place } in [rowAt(index) ?? []].flat()" :key="place">
          <RowCell v-if="column.source" :row :column="column.source" :most />
          <span
            v-else-if="column.key === 'index'"
            :class="row.error ? 'failed' : row.notices.length > 0 ? 'noticed' : 'muted'"
            :title="remarksOf(row)"
          >
            {{ row.error ? '✕' : row.notices.length > 0 ? '!' : '' }} {{ formatCount(place + 1) }}
          </span>
          <span v-else :class="row.error ? 'failed' : 'muted'" :title="remarksOf(row)">{{ remarksOf(row) }}</span>
        </template>
      </template>
    </VirtualTable>
  </template>
</template>

<style scoped>
.failed {
  color: var(--danger);
}
.noticed {
  color: var(--warning);
}
</style>
