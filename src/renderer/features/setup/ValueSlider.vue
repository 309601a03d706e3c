<script setup lang="ts">
import { computed } from 'vue';
import type { Slider } from '../../../core/fields';

const STEPS = 100;

const { slider, whole, value } = defineProps<{ slider: Slider; whole: boolean; value: number }>();
const emit = defineEmits<{ slide: [value: number] }>();

const scale = (number: number): number => (slider.log ? Math.log(Math.max(number, slider.from)) : number);
const span = computed(() => scale(slider.to) - scale(slider.from));
const steps = computed(() => (whole && !slider.log ? span.value : STEPS));
const position = computed(() => Math.round((steps.value * (scale(value) - scale(slider.from))) / span.value));

function valueAt(step: number): number {
  const scaled = scale(slider.from) + (span.value * step) / steps.value;
  const exact = slider.log ? Math.exp(scaled) : scaled;
  return whole ? Math.round(exact) : Number(exact.toPrecision(slider.log ? 2 : 3));
}

/** Rounding can give neighbouring steps one value; an arrow key must still move on. */
function slide(event: Event): void {
  let step = (event.target as HTMLInputElement).valueAsNumber;
  const direction = Math.sign(step - position.value) || 1;
  while (valueAt(step) === value && step > 0 && step < steps.value) step += direction;
  emit('slide', valueAt(step));
}
</script>

<template>
  <input
    class="slider"
    type="range"
    min="0"
    :max="steps"
    :value="position"
    :aria-valuetext="String(value)"
    :style="{ '--filled': `${(100 * position) / steps}%` }"
    @input="slide"
  />
</template>

<style scoped>
.slider {
  min-width: 0;
  height: 24px;
  margin: 0;
  border-radius: var(--radius);
  background: linear-gradient(to right, var(--accent) var(--filled), var(--border-strong) 0) center / 100% 3px no-repeat;
  appearance: none;
  cursor: pointer;
}
.slider::-webkit-slider-thumb {
  width: 13px;
  height: 13px;
  border: 2px solid var(--accent);
  border-radius: 50%;
  background: var(--surface);
  appearance: none;
}
</style>
