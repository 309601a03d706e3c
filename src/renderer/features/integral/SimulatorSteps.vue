<script setup lang="ts">
import { Download, Upload } from 'lucide-vue-next';
import { ref } from 'vue';
import { TableExportDialog } from '..';
import type { Experiment, Real } from '../../../shared/experiment';
import { countOf } from '../../../shared/format';
import { UiButton } from '../../ui';
import ValuesDialog from '../import/ValuesDialog.vue';

const { experiment, points } = defineProps<{ experiment: Experiment; points: Real[][] }>();
const emit = defineEmits<{ edit: [Experiment] }>();

const dialog = ref<'export' | 'import'>();

/** The values belong to these very points, so the design is fixed to them. */
function useValues(values: Real[]): void {
  const edited = { ...experiment, design: { type: 'given', points, values } };
  delete edited.integrand;
  emit('edit', edited);
}
</script>

<template>
  <section class="card stack" aria-label="Integrate a simulator's output">
    <h3 class="section-title">Integrate a simulator's output</h3>
    <p class="muted">
      Export the {{ countOf(points.length, 'point') }}, run your simulator at each, and import its values in the same
      order.
    </p>
    <div class="row">
      <UiButton :icon="Download" @click="dialog = 'export'">Export the points…</UiButton>
      <UiButton :icon="Upload" @click="dialog = 'import'">Import values…</UiButton>
    </div>
    <TableExportDialog v-if="dialog === 'export'" :rule="{ points }" @close="dialog = undefined" />
    <ValuesDialog v-if="dialog === 'import'" :points @values="useValues" @close="dialog = undefined" />
  </section>
</template>
