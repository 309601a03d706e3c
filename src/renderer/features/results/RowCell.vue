<script setup lang="ts">
import { computed } from 'vue';
import { isReal } from '../../../core/real';
import { columnValue, type Column } from '../../../shared/columns';
import { formatSetting } from '../../../shared/format';
import type { Row } from '../../../shared/row';
import { NumberText } from '../../ui';

const { row, column } = defineProps<{ row: Row; column: Column; most: number }>();
const value = computed(() => columnValue(row, column.path));
</script>

<template>
  <NumberText v-if="column.kind === 'real' && isReal(value)" :value :digits="row.digits" :most />
  <span v-else :title="formatSetting(value, Infinity)">{{ formatSetting(value) }}</span>
</template>
