<script setup lang="ts">
import { UiDialog } from '../ui';
import { ALL_COMMANDS } from './commands';
import { shortcutLabel, shortcutOf } from './shortcuts';

const shortcuts = [
  ...ALL_COMMANDS.filter(shortcutOf).map((command) => [
    command.label.replace('…', ''),
    shortcutLabel(shortcutOf(command)),
  ]),
  ['Run list: add to the comparison', 'Space'],
  ['Run list: rename', 'F2'],
  ['Run list: delete', 'Delete'],
];
</script>

<template>
  <UiDialog title="Keyboard shortcuts" :width="720">
    <dl>
      <div v-for="[label, keys] in shortcuts" :key="label">
        <dt>{{ label }}</dt>
        <dd>
          <kbd>{{ keys }}</kbd>
        </dd>
      </div>
    </dl>
  </UiDialog>
</template>

<style scoped>
dl {
  columns: 2;
  column-gap: 40px;
}
div {
  display: flex;
  justify-content: space-between;
  padding: 5px 0;
  border-bottom: 1px solid var(--grid);
  break-inside: avoid;
}
kbd {
  padding: 2px 6px;
  border-radius: 4px;
  background: var(--surface-sunken);
  font-family: inherit;
}
</style>
