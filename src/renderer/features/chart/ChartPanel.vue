<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { init, type EChartsType } from 'echarts/core';
import { computed, onBeforeUnmount, ref, toRef, useTemplateRef, watchPostEffect } from 'vue';
import type { Panel } from '../../../shared/figures/figure';
import { plainText } from '../../../shared/figures/label';
import { layersOf } from '../../../shared/figures/layers';
import type { Palette } from '../../../shared/figures/palette';
import type { Zoom } from '../../../shared/figures/view';
import { chartOption, FONT } from './chart-option';
import ChartTooltip from './ChartTooltip.vue';
import { EM, frameOf, type Frame } from './frame';
import { useGestures } from './gestures';
import type { ChartPointer, Hit } from './hits';
import LabelText from './LabelText.vue';
import MovingMarks from './MovingMarks.vue';

const props = defineProps<{ panel: Panel; palette: Palette; zoomable: boolean; moving: boolean }>();
const emit = defineEmits<{ pointer: [Omit<ChartPointer, 'panel'>]; pick: [Hit]; zoom: [Zoom | undefined] }>();
defineSlots<{ default(props: { frame: Frame }): unknown }>();

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const wholeSize = computed(() => ({ width: Math.floor(width.value), height: Math.floor(height.value) }));
const frame = computed(() => frameOf(props.panel, width.value, height.value));
const layers = computed(() => layersOf(props.panel, frame.value.view, props.palette));

const { hit, selection, listeners } = useGestures({
  panel: toRef(props, 'panel'),
  frame,
  zoomable: () => props.zoomable,
  onPointer: (pointer) => emit('pointer', pointer),
  onPick: (picked) => emit('pick', picked),
  onZoom: (zoom) => emit('zoom', zoom),
});

const description = computed(() => {
  const { title, x, y } = props.panel;
  const name = `${title?.length ? `${plainText(title)}: ` : ''}${plainText(y.label ?? 'y')} against ${plainText(x.label ?? 'x')}`;
  return `${name}. The arrow keys move between points${props.zoomable ? '; plus, minus and zero zoom' : ''}.`;
});

const selectionStyle = computed(() => {
  const [[left, bottom], [right, top]] = selection.value!;
  return { left: `${left}px`, top: `${top}px`, width: `${right - left}px`, height: `${bottom - top}px` };
});

// A canvas does not redraw itself when its font arrives.
const hasFont = ref(false);
void document.fonts.load(`${EM}px ${FONT}`).finally(() => (hasFont.value = true));

let chart: EChartsType | undefined;
/** What ECharts shows under moving marks. */
let backdrop: string | undefined;
watchPostEffect(() => {
  const size = wholeSize.value;
  if (!canvas.value || !hasFont.value || size.width === 0 || size.height === 0) return;
  chart ??= init(canvas.value, undefined, size);
  if (chart.getWidth() !== size.width || chart.getHeight() !== size.height) chart.resize(size);
  const still = props.moving ? layers.value.filter(({ type }) => type === 'texts') : layers.value;
  const before = backdrop;
  backdrop = props.moving ? JSON.stringify([still, frame.value, props.palette]) : undefined;
  if (!backdrop || backdrop !== before)
    chart.setOption(chartOption(still, frame.value, props.palette), { notMerge: true });
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <div class="panel">
    <p v-if="panel.title?.length" class="title" :style="{ paddingLeft: `${frame.left - EM}px` }">
      <LabelText :label="panel.title" />
    </p>
    <p v-if="panel.y.label" class="y-label small">
      <LabelText :label="panel.y.label" :style="{ width: `${height}px` }" />
    </p>
    <div
      class="plot"
      :class="{ zoomable, pickable: hit?.mark.source }"
      role="application"
      aria-roledescription="chart"
      :aria-label="description"
      tabindex="0"
      v-on="listeners"
    >
      <div ref="canvas" class="canvas" aria-hidden="true" />
      <MovingMarks v-if="moving" class="canvas" :layers :frame v-bind="wholeSize" />
      <slot v-if="width > 0" :frame />
      <div v-if="selection" class="selection" :style="selectionStyle" />
      <div aria-live="polite"><ChartTooltip v-if="hit && !selection && !moving" :hit :panel :frame /></div>
    </div>
    <p v-if="panel.x.label" class="x-label small" :style="{ paddingLeft: `${frame.left - EM}px` }">
      <LabelText :label="panel.x.label" />
    </p>
  </div>
</template>

<style scoped>
.panel {
  display: grid;
  grid-template: '. title' auto 'y plot' minmax(0, 1fr) '. x' auto / auto minmax(0, 1fr);
  min-width: 0;
  text-align: center;
}

.title {
  grid-area: title;
  font-weight: 500;
  overflow-wrap: anywhere;
}

.y-label {
  position: relative;
  grid-area: y;
  width: 1.7em;
}

/* Turned as a whole: in a vertical writing mode subscripts would become superscripts. */
.y-label > span {
  position: absolute;
  top: calc(50% - 9px);
  left: 50%;
  line-height: 1.05;
  translate: -50% -50%;
  rotate: -90deg;
}

.x-label {
  grid-area: x;
}

.plot {
  position: relative;
  grid-area: plot;
  border-radius: var(--radius);
  text-align: left;
  touch-action: none;
  user-select: none;
}

.zoomable {
  cursor: crosshair;
}

.pickable {
  cursor: pointer;
}

.canvas {
  position: absolute;
  inset: 0;
  overflow: hidden;
  pointer-events: none;
}

.selection {
  position: absolute;
  border: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 12%, transparent);
}
</style>
