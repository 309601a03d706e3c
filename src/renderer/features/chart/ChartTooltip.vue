<script setup lang="ts">
import { computed } from 'vue';
import type { Panel } from '../../../shared/figures/figure';
import type { Frame } from './frame';
import { pixelOf, readingsOf, type Hit } from './hits';
import LabelText from './LabelText.vue';

/** ECharts' tooltips are written as HTML; this one holds only text nodes, whatever a run is called. */
const { hit, panel, frame } = defineProps<{ hit: Hit; panel: Panel; frame: Frame }>();

const pixel = computed(() => pixelOf(hit, frame));
const detail = computed(() => (hit.mark.type === 'points' ? hit.mark.details?.[hit.index] : undefined));
const shift = computed(() => {
  const [x, y] = pixel.value!;
  const away = (isPastMiddle: boolean): string => (isPastMiddle ? 'calc(-100% - 10px)' : '10px');
  return `${away(x > frame.left + frame.width / 2)} ${away(y > frame.top + frame.height / 2)}`;
});
</script>

<template>
  <div v-if="pixel" class="anchor" :style="{ left: `${pixel[0]}px`, top: `${pixel[1]}px` }">
    <div class="ring" />
    <div class="tooltip small" :style="{ translate: shift }">
      <p v-if="hit.mark.label?.length" class="name"><LabelText :label="hit.mark.label" /></p>
      <p v-for="([name, value], index) in readingsOf(hit, panel)" :key="index" class="reading">
        <LabelText class="muted" :label="name" />
        <LabelText class="numeric" :label="value" />
      </p>
      <p v-if="detail">{{ detail }}</p>
      <p v-if="hit.mark.source" class="muted">Click to open this rule</p>
    </div>
  </div>
</template>

<style scoped>
.anchor {
  position: absolute;
  z-index: 5;
  pointer-events: none;
}

.ring {
  position: absolute;
  inset: -6px auto auto -6px;
  width: 12px;
  height: 12px;
  border: 1.5px solid var(--text);
  border-radius: 50%;
}

.tooltip {
  position: absolute;
  width: max-content;
  max-width: 280px;
  padding: 5px 9px;
  border-radius: var(--radius);
  background: var(--surface-raised);
  box-shadow: var(--shadow);
  overflow-wrap: anywhere;
}

.name {
  font-weight: 600;
}

.reading {
  display: flex;
  justify-content: space-between;
  gap: 14px;
}

.reading .numeric {
  flex: none;
  max-width: 180px;
}
</style>
