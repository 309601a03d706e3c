<script setup lang="ts">
import type { Point } from '../../../shared/figures/clip';
import { CORNERS, OUTLINE, type Layer } from '../../../shared/figures/layers';
import { SWATCH, swatchLayers, type LegendEntry } from '../../../shared/figures/legend';
import type { Palette } from '../../../shared/figures/palette';
import { EM } from './frame';
import LabelText from './LabelText.vue';

defineProps<{ entries: LegendEntry[]; palette: Palette }>();

const pathOf = (points: Point[]): string => `M${points.map(([x, y]) => [x, SWATCH.height - y]).join('L')}`;

function attributesOf(layer: Layer): Record<string, string | number> {
  if (layer.type === 'texts') return {};
  const { colour } = layer;
  if (layer.type === 'fill') return { d: pathOf(layer.polygons[0]), fill: colour, opacity: layer.opacity };
  if (layer.type === 'stroke') {
    const dashes = layer.dashes.join(' ') || 'none';
    return {
      d: layer.lines.map(pathOf).join(''),
      stroke: colour,
      opacity: layer.opacity,
      'stroke-width': layer.width,
      'stroke-dasharray': dashes,
    };
  }
  const [[x, y], size] = [layer.points[0], layer.sizes[0]];
  const d =
    layer.shape === 'circle'
      ? `M${x - size / 2},${y}a${size / 2},${size / 2} 0 1 0 0,-0.001Z`
      : `${pathOf(CORNERS[layer.shape].map(([right, up]) => [x + right * size, y + up * size]))}Z`;
  return { d, fill: layer.fill, stroke: colour, 'stroke-width': OUTLINE * 1.3 };
}
</script>

<template>
  <ul v-if="entries.length > 0" class="legend small" aria-label="Legend">
    <li v-for="(entry, index) in entries" :key="index">
      <svg
        v-if="entry.sample"
        :width="SWATCH.width * EM"
        :height="SWATCH.height * EM"
        :viewBox="`0 0 ${SWATCH.width} ${SWATCH.height}`"
        aria-hidden="true"
      >
        <path v-for="(layer, order) in swatchLayers(entry, palette)" :key="order" v-bind="attributesOf(layer)" />
      </svg>
      <LabelText :label="entry.label" />
    </li>
  </ul>
</template>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;
  align-content: flex-start;
  justify-content: center;
  gap: 1px 14px;
  margin: 0;
  padding: 2px 4px;
  list-style: none;
}

li {
  display: flex;
  align-items: center;
  gap: 5px;
  overflow-wrap: anywhere;
}
</style>
