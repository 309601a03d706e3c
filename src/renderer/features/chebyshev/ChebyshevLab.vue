<script setup lang="ts">
import { TOOLS, type ToolName } from '../../../shared/chebyshev';
import { UiTabs, usePreference } from '../../ui';
import ToolPane from './ToolPane.vue';

const TABS = (Object.keys(TOOLS) as ToolName[]).map((value) => ({ value, label: TOOLS[value].label }));

const tool = usePreference<ToolName>('chebyshev.tool', TABS[0].value);
if (!Object.hasOwn(TOOLS, tool.value)) tool.value = TABS[0].value;
</script>

<template>
  <section class="lab" aria-label="Chebyshev systems">
    <UiTabs v-model="tool" :tabs="TABS" label="Tools for Chebyshev systems"><ToolPane :key="tool" :tool /></UiTabs>
  </section>
</template>

<style scoped>
.lab {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
</style>
