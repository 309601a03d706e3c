<script setup lang="ts">
import { ChevronRight } from 'lucide-vue-next';
import { computed, ref, watch } from 'vue';
import { formatSetting } from '../../../shared/format';
import { useDrafts } from '../../state/drafts';
import { useForm } from './form';
import { sweepOf } from './sweeps';

/** Settings that are folded away until they are wanted, swept or wrong. `names` are their fields in the experiment. */
const { names, summary = undefined } = defineProps<{ title: string; names: string[]; summary?: string }>();

const drafts = useDrafts();
const { failure } = useForm();
const isOwn = (path = ''): boolean => names.includes(path.replace(/^sweep\./, '').split(/[.[]/)[0]);
const settings = computed(() =>
  formatSetting(Object.fromEntries(Object.entries(drafts.experiment).filter(([name]) => names.includes(name)))),
);
const open = ref(Object.keys(sweepOf(drafts.experiment)).some(isOwn));
watch(failure, (current) => (open.value ||= isOwn(current?.path)), { immediate: true });
</script>

<template>
  <details :open @toggle="open = ($event.target as HTMLDetailsElement).open">
    <summary class="row">
      <ChevronRight class="muted" :size="14" aria-hidden="true" />
      <b>{{ title }}</b>
      <span v-if="!open" class="small muted truncate">{{ summary ?? settings }}</span>
    </summary>
    <div class="fields"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  gap: 6px;
  height: 34px;
  padding: 0 12px 0 10px;
  white-space: nowrap;
  cursor: pointer;
}
summary:hover {
  background: var(--hover);
}
b {
  font-weight: 600;
}
[open] > summary > svg {
  rotate: 90deg;
}
.fields {
  display: flex;
  flex-direction: column;
  gap: 4px;
  padding: 0 10px 10px 14px;
}
</style>
