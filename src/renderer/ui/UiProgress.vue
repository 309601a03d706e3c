<script setup lang="ts">
defineProps<{ label: string; percent: number; text: string }>();
</script>

<template>
  <span class="track" role="progressbar" :aria-label="label" :aria-valuenow="percent" :aria-valuetext="text">
    <span class="bar" :style="{ width: `${percent}%` }" />
  </span>
</template>

<style scoped>
.track {
  display: block;
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--border);
}
.bar {
  display: block;
  height: 100%;
  background: var(--accent);
}
</style>
