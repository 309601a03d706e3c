import { useElementSize, useEventListener } from '@vueuse/core';
import { computed, ref, type ComputedRef, type Ref } from 'vue';

/** Browsers cut elements off at 17 to 33 million pixels; a longer list is scrolled proportionally. */
const TALLEST = 15_000_000;
const SPARE_ROWS = 4;

export interface VirtualRows {
  /** Of the element that holds the rows. */
  height: ComputedRef<number>;
  /** The rows to render, and where the first of them goes. */
  indices: ComputedRef<number[]>;
  top: ComputedRef<number>;
  pageSize: ComputedRef<number>;
  reveal(index: number): void;
}

/** Windowing for equally tall rows, at a cost that does not grow with their number. */
export function useVirtualRows(
  scroller: Readonly<Ref<HTMLElement | null>>,
  count: () => number,
  rowHeight: number,
  headerHeight = 0,
): VirtualRows {
  const scrollTop = ref(0);
  useEventListener(scroller, 'scroll', () => (scrollTop.value = scroller.value?.scrollTop ?? 0), { passive: true });
  const size = useElementSize(scroller);
  const viewport = computed(() => Math.max(rowHeight, size.height.value - headerHeight));
  const height = computed(() => Math.min(count() * rowHeight, TALLEST));
  const stretch = computed(() =>
    height.value < TALLEST ? 1 : (count() * rowHeight - viewport.value) / (TALLEST - viewport.value),
  );
  const offset = computed(() => scrollTop.value * stretch.value);
  const pageSize = computed(() => Math.ceil(viewport.value / rowHeight));
  const first = computed(() => Math.max(0, Math.floor(offset.value / rowHeight) - SPARE_ROWS));
  const indices = computed(() => {
    const length = Math.min(count() - first.value, pageSize.value + 2 * SPARE_ROWS);
    return Array.from({ length }, (_, step) => first.value + step);
  });
  const top = computed(() => scrollTop.value - offset.value + first.value * rowHeight);

  function reveal(index: number): void {
    const [highest, lowest] = [index * rowHeight, (index + 1) * rowHeight - viewport.value];
    if (offset.value > highest) scroller.value?.scrollTo({ top: Math.floor(highest / stretch.value) });
    else if (offset.value < lowest) scroller.value?.scrollTo({ top: Math.ceil(lowest / stretch.value) });
  }

  return { height, indices, top, pageSize, reveal };
}

/** The row that a navigation key leads to; undefined for other keys. */
export function rowAfterKey(key: string, current: number, count: number, pageSize: number): number | undefined {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: pageSize, PageUp: -pageSize, Home: -count, End: count }[key];
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, current + step));
}
