<script setup lang="ts">
import { useDevicePixelRatio } from '@vueuse/core';
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Point } from '../../../shared/figures/clip';
import { CORNERS, type Layer } from '../../../shared/figures/layers';
import { outlineWidth } from './chart-option';
import { EM, type Frame } from './frame';

/** Marks that change every frame, painted over the chart: ECharts would rebuild its axes and series each time. */
const { layers, frame, width, height } = defineProps<{
  layers: Layer[];
  frame: Frame;
  width: number;
  height: number;
}>();

const canvas = useTemplateRef('canvas');
const { pixelRatio } = useDevicePixelRatio();

function trace(pen: CanvasRenderingContext2D, lines: Point[][]): void {
  pen.beginPath();
  for (const line of lines)
    line.forEach((point, index) => pen[index === 0 ? 'moveTo' : 'lineTo'](...frame.toPixel(...point)));
}

function paintMarkers(
  pen: CanvasRenderingContext2D,
  { points, sizes, shape, fill }: Layer & { type: 'markers' },
): void {
  pen.fillStyle = fill;
  pen.lineWidth = outlineWidth(shape);
  points.forEach((point, index) => {
    const [[x, y], size] = [frame.toPixel(...point), sizes[index] * EM];
    pen.beginPath();
    if (shape === 'circle') pen.arc(x, y, size / 2, 0, 2 * Math.PI);
    else for (const [right, up] of CORNERS[shape]) pen.lineTo(x + right * size, y - up * size);
    pen.closePath();
    pen.fill();
    pen.stroke();
  });
}

function paint(pen: CanvasRenderingContext2D, layer: Layer): void {
  pen.strokeStyle = pen.fillStyle = layer.colour;
  pen.globalAlpha = 'opacity' in layer ? layer.opacity : 1;
  pen.lineJoin = layer.type === 'stroke' ? 'round' : 'miter';
  pen.setLineDash(layer.type === 'stroke' ? layer.dashes.map((dash) => dash * EM) : []);
  if (layer.type === 'markers') paintMarkers(pen, layer);
  else if (layer.type === 'stroke') {
    pen.lineWidth = layer.width * EM;
    trace(pen, layer.lines);
    pen.stroke();
  } else if (layer.type === 'fill') {
    trace(pen, layer.polygons);
    pen.fill();
  }
}

watchPostEffect(() => {
  const pen = canvas.value?.getContext('2d');
  if (!pen) return;
  pen.setTransform(pixelRatio.value, 0, 0, pixelRatio.value, 0, 0);
  pen.clearRect(0, 0, width, height);
  for (const layer of layers) paint(pen, layer);
});
</script>

<template>
  <canvas
    ref="canvas"
    :width="width * pixelRatio"
    :height="height * pixelRatio"
    :style="{ width: `${width}px`, height: `${height}px` }"
    aria-hidden="true"
  />
</template>
