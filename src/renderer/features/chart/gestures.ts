import { computed, shallowRef, watch, type ComputedRef, type Ref, type ShallowRef } from 'vue';
import type { Point } from '../../../shared/figures/clip';
import type { Panel, Range } from '../../../shared/figures/figure';
import type { Zoom } from '../../../shared/figures/view';
import type { Frame } from './frame';
import { carried, hitAt, stepFrom, type ChartPointer, type Hit } from './hits';

interface GestureTarget {
  panel: Ref<Panel>;
  frame: Ref<Frame>;
  zoomable(): boolean;
  onPointer(pointer: Omit<ChartPointer, 'panel'>): void;
  onPick(hit: Hit): void;
  /** Undefined shows everything again. */
  onZoom(zoom?: Zoom): void;
}

interface Gestures {
  hit: ShallowRef<Hit | undefined>;
  /** The rectangle being dragged out, as two corners in pixels. */
  selection: ComputedRef<[Point, Point] | undefined>;
  listeners: Record<string, (event: never) => void>;
}

/** A shorter drag is a click, and a selection this thin leaves that axis as it is. */
const SLACK = 8;
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Pointing, picking and zooming, by pointer and by keyboard. */
export function useGestures({ panel, frame, zoomable, onPointer, onPick, onZoom }: GestureTarget): Gestures {
  const hit = shallowRef<Hit>();
  const start = shallowRef<Point>();
  const position = shallowRef<Point>();

  const selection = computed((): [Point, Point] | undefined => {
    const [from, to] = [start.value, position.value];
    if (!from || !to || !zoomable() || Math.hypot(to[0] - from[0], to[1] - from[1]) < SLACK) return undefined;
    const { left, top, width, height } = frame.value;
    const span = (axis: number, low: number, high: number): Range =>
      Math.abs(to[axis] - from[axis]) < SLACK
        ? [low, high]
        : [Math.max(low, Math.min(from[axis], to[axis])), Math.min(high, Math.max(from[axis], to[axis]))];
    const [across, down] = [span(0, left, left + width), span(1, top, top + height)];
    return [
      [across[0], down[1]],
      [across[1], down[0]],
    ];
  });

  const findHit = (): Hit | undefined => position.value && hitAt(panel.value, frame.value, ...position.value);
  watch(
    panel,
    (now, before) => (hit.value = position.value ? findHit() : hit.value && carried(hit.value, before, now)),
  );

  function track(event: MouseEvent): Point {
    const { left, top } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    position.value = [event.clientX - left, event.clientY - top];
    hit.value = findHit();
    return position.value;
  }

  function report(kind: ChartPointer['kind'], event: MouseEvent): Point {
    const pixel = track(event);
    const [x, y] = frame.value.toData(...pixel);
    onPointer({ kind, x, y, hit: hit.value, event });
    return pixel;
  }

  function zoomTo(bottomLeft: Point, topRight: Point): void {
    const [low, high] = [frame.value.toData(...bottomLeft), frame.value.toData(...topRight)];
    const isResolved = [0, 1].every((axis) => high[axis] - low[axis] > 1e-9 * Math.abs(low[axis]));
    if (zoomable() && isResolved) onZoom({ x: [low[0], high[0]], y: [low[1], high[1]] });
  }

  function zoomBy(factor: number, [aboutX, aboutY]: Point): void {
    const { left, top, width, height } = frame.value;
    const moved = (x: number, y: number): Point => [aboutX + (x - aboutX) * factor, aboutY + (y - aboutY) * factor];
    zoomTo(moved(left, top + height), moved(left + width, top));
  }

  function keydown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return;
    const { left, top, width, height, toPixel } = frame.value;
    const y = hit.value?.mark.y[hit.value.index];
    const centre: Point =
      typeof y === 'number' ? toPixel(hit.value!.mark.x[hit.value!.index], y) : [left + width / 2, top + height / 2];
    if (Object.hasOwn(ARROWS, event.key)) {
      const [along, across] = ARROWS[event.key];
      position.value = undefined;
      hit.value = stepFrom(hit.value, along * (event.shiftKey ? 10 : 1), across, panel.value, frame.value);
    } else if (event.key === 'Enter' && hit.value) onPick(hit.value);
    else if (['+', '=', '-'].includes(event.key)) zoomBy(event.key === '-' ? 2 : 0.5, centre);
    else if (event.key === '0') onZoom();
    else return;
    event.preventDefault();
  }

  const forget = (): void => void (hit.value = position.value = undefined);

  const listeners = {
    keydown,
    blur: forget,
    pointerleave: forget,
    pointermove: (event: PointerEvent) => void report('move', event),
    pointerdown(event: PointerEvent) {
      if (event.button === 0) {
        (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
        start.value = track(event);
      }
      report('down', event);
    },
    pointerup(event: PointerEvent) {
      const [x, y] = report('up', event);
      const from = start.value;
      if (selection.value) zoomTo(...selection.value);
      else if (from && hit.value && Math.hypot(x - from[0], y - from[1]) < SLACK) onPick(hit.value);
      start.value = undefined;
    },
    pointercancel(event: PointerEvent) {
      report('up', event);
      start.value = undefined;
    },
    dblclick(event: MouseEvent) {
      report('double', event);
      if (zoomable()) onZoom();
    },
    // A pinch arrives as a wheel with Ctrl held; a plain wheel scrolls the page.
    wheel(event: WheelEvent) {
      if (!zoomable() || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      zoomBy(Math.exp(Math.max(-40, Math.min(40, event.deltaY)) / 150), track(event));
    },
  };
  return { hit, selection, listeners };
}
