<script setup lang="ts">
import { Copy, Ellipsis, FolderOpen, Redo2, Save, SquareTerminal, Undo2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { useDrafts } from '../../state/drafts';
import {
  copyCommand,
  duplicateExperiment,
  openExperimentFile,
  saveExperimentFile,
} from '../../state/experiment-actions';
import { withShortLists } from '../../state/experiment-text';
import { useProject } from '../../state/project';
import { useView } from '../../state/view';
import { IconButton, UiMenu, UiSegmented, useHost, useLatest, type MenuItem } from '../../ui';
import { provideForm } from './form';
import JsonEditor from './JsonEditor.vue';
import RunBar from './RunBar.vue';
import SetupForm from './SetupForm.vue';

const EDITORS = [
  { value: 'form', label: 'Form' },
  { value: 'json', label: 'JSON' },
] as const;

const MENU: MenuItem[] = [
  { label: 'Duplicate', icon: Copy, run: duplicateExperiment },
  { label: 'Copy as command', icon: SquareTerminal, run: copyCommand },
  { label: 'Save experiment file…', icon: Save, run: saveExperimentFile, separated: true },
  { label: 'Open experiment file…', icon: FolderOpen, run: () => openExperimentFile() },
];

const [host, drafts, project, view] = [useHost(), useDrafts(), useProject(), useView()];
// Questions that a lost connection left unanswered are asked again when it is back.
const question = computed(() => ({ draft: drafts.experiment, connected: project.connected }));
const catalogue = useLatest(question, ({ draft }) => host.call('describeCatalogue', { draft: withShortLists(draft) }));
const check = useLatest(question, ({ draft }) => host.call('checkExperiment', { draft }));
const failure = computed(
  () => check.failure.value ?? (check.value.value?.ok === false ? check.value.value.failure : catalogue.failure.value),
);
const form = provideForm(catalogue.value, failure);
const name = computed({ get: () => form.read(['name']), set: (value) => form.write(['name'], value || undefined) });
</script>

<template>
  <section class="setup" aria-label="Setup" data-setup>
    <div class="head">
      <input
        v-model="name"
        class="input name"
        aria-label="Experiment name"
        placeholder="Untitled experiment"
        spellcheck="false"
      />
      <div class="tools">
        <UiSegmented v-model="view.editor" :options="EDITORS" label="Edit as" />
        <span class="spacer" />
        <IconButton :icon="Undo2" label="Undo" :disabled="!drafts.canUndo" @click="drafts.undo" />
        <IconButton :icon="Redo2" label="Redo" :disabled="!drafts.canRedo" @click="drafts.redo" />
        <IconButton :icon="SquareTerminal" label="Copy as command" @click="copyCommand()" />
        <UiMenu :items="MENU"><IconButton :icon="Ellipsis" label="Experiment actions" /></UiMenu>
      </div>
    </div>
    <JsonEditor v-if="view.editor === 'json'" />
    <SetupForm v-else-if="catalogue.value.value" :key="drafts.current?.key" :catalogue="catalogue.value.value" />
    <span v-else class="spacer" />
    <RunBar :check="check.value.value" />
  </section>
</template>

<style scoped>
.setup {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
.head {
  display: flex;
  flex-direction: column;
  padding: 8px 8px 0 6px;
  border-bottom: 1px solid var(--border);
}
.name {
  height: 30px;
  border-color: transparent;
  font-size: 14px;
  font-weight: 600;
  text-overflow: ellipsis;
}
.name:hover {
  border-color: var(--border-strong);
}
.tools {
  display: flex;
  align-items: center;
  height: 38px;
  padding-left: 8px;
}
</style>
