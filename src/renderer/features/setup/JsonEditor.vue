<script lang="ts">
/** Text that does not parse, by the setup that it was typed over. It waits while the form or another setup is shown. */
const unfinished = new WeakMap<object, { text: string; unfold(edited: unknown): unknown }>();
</script>

<script setup lang="ts">
import { onUnmounted, ref, watch } from 'vue';
import { isObject } from '../../../shared/json';
import { useDrafts } from '../../state/drafts';
import { experimentText, foldLists } from '../../state/experiment-text';
import { useView } from '../../state/view';
import { UiButton, UiNotice } from '../../ui';

const drafts = useDrafts();
const view = useView();
const text = ref('');
const problem = ref('');
let unfold: (edited: unknown) => unknown;
let typed: unknown;

function show(): void {
  const waiting = unfinished.get(drafts.experiment);
  if (!waiting) return revert();
  [text.value, unfold] = [waiting.text, waiting.unfold];
  apply();
}

function revert(): void {
  unfinished.delete(drafts.experiment);
  const folding = foldLists(drafts.experiment);
  unfold = folding.unfold;
  text.value = experimentText(folding.folded);
  problem.value = '';
}

function apply(): void {
  try {
    const experiment = unfold(JSON.parse(text.value));
    if (!isObject(experiment)) throw new Error('An experiment is an object, in braces');
    unfinished.delete(drafts.experiment);
    typed = experiment;
    problem.value = '';
    drafts.edit(experiment, 'json');
  } catch (error) {
    unfinished.set(drafts.experiment, { text: text.value, unfold });
    problem.value = (error as Error).message;
  }
}

watch(
  () => drafts.experiment,
  (experiment) => experiment !== typed && show(),
  { immediate: true },
);
watch(problem, () => (view.jsonIsBroken = problem.value !== ''), { immediate: true });
onUnmounted(() => (view.jsonIsBroken = false));
</script>

<template>
  <textarea
    v-model="text"
    class="json mono"
    aria-label="Experiment as JSON"
    :aria-invalid="problem !== ''"
    spellcheck="false"
    wrap="off"
    @input="apply"
  />
  <UiNotice v-if="problem" class="problem small" tone="danger">
    {{ problem }}.
    <template #actions><UiButton small @click="revert">Revert</UiButton></template>
  </UiNotice>
</template>

<style scoped>
.json {
  flex: 1;
  padding: 10px 14px;
  border: 0;
  background: none;
  line-height: 1.6;
  resize: none;
  outline-offset: -2px;
}
.problem {
  margin: 8px;
}
</style>
