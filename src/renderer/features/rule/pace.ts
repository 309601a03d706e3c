import { watchThrottled } from '@vueuse/core';
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue';

/** In milliseconds. Text that changes faster cannot be read. */
const READING_TIME = 200;

/** Follows a value at once, but only a few times a second during a drag, which leaves the processor to the chart. */
export function usePaced<Value>(latest: () => Value, dragging: Readonly<Ref<boolean>>): ComputedRef<Value> {
  const held = shallowRef<Value>();
  watchThrottled(
    () => (dragging.value ? latest() : undefined),
    (value) => (held.value = value),
    { throttle: () => (dragging.value ? READING_TIME : 0) },
  );
  return computed(() => held.value ?? latest());
}
