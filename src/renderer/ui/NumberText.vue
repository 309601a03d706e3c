<script setup lang="ts">
import { computed } from 'vue';
import type { Real } from '../../core/real';
import { formatReal, paddedParts } from '../../shared/format';

const {
  value = undefined,
  digits = Infinity,
  most = 6,
} = defineProps<{
  value?: Real;
  /** How many digits are trusted. With none, the value is marked as noise. */
  digits?: number;
  /** How many to show at most. The tooltip has all the trusted ones. */
  most?: number;
}>();

const parts = computed(() => (value === undefined ? undefined : paddedParts(value, Math.min(digits, most))));
const title = computed(() => (digits < 1 ? 'No digit of this value is trusted' : formatReal(value ?? 0, digits)));
</script>

<template>
  <span v-if="parts" class="number" :class="{ untrusted: digits < 1 }" :title>
    {{ `${digits < 1 ? '≈' : ''}${parts.negative ? '−' : ''}${parts.mantissa}`
    }}<template v-if="parts.power !== undefined"
      >×10<sup>{{ String(parts.power).replace('-', '−') }}</sup></template
    >
  </span>
  <span v-else class="muted">–</span>
</template>

<style scoped>
.number {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
sup {
  font-size: 0.78em;
  line-height: 0;
}
.untrusted {
  color: var(--warning);
  text-decoration: underline dotted;
}
</style>
