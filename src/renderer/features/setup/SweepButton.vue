<script setup lang="ts">
import { ArrowLeftRight } from 'lucide-vue-next';
import { IconButton } from '../../ui';

defineProps<{ what: string; swept: boolean }>();
</script>

<template>
  <IconButton small :icon="ArrowLeftRight" :label="`Sweep ${what}`" :pressed="swept" />
</template>
