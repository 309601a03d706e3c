import type { Axis, Mark, Panel, PointsMark, Range } from './figure';
import { ticksOf, type Ticks } from './ticks';

export type Direction = 'x' | 'y';

export interface AxisView extends Ticks {
  range: Range;
  /** In em. */
  length: number;
}

/** A panel's axes at a given size. Lengths are in em, so that one drawing serves a screen and a page. */
export type View = Record<Direction, AxisView>;

export type Zoom = Record<Direction, Range>;

/** The strip that holds the points put along an edge, in em. */
const EDGE = 1.3;

const EDGE_DIRECTIONS = { left: 'x', bottom: 'y', top: 'y' } as const;

function coordinatesOf(mark: Mark, axis: Axis, direction: Direction): (number | null)[][] {
  if (mark.guide) return [];
  if (mark.type === 'level') return mark.axis === direction ? [[mark.at]] : [];
  if (mark.type === 'band') return direction === 'x' ? [mark.x] : [mark.lower, mark.upper];
  if (mark.type !== 'points') return [mark[direction]];
  if (mark.edge && EDGE_DIRECTIONS[mark.edge] === direction) return [];
  return mark.stems && direction === 'y' && !axis.log ? [mark.y, [0]] : [mark[direction]];
}

/** The least and greatest coordinate of the marks, if there is any. */
export function extentOf(panel: Panel, direction: Direction): Range | undefined {
  let [low, high] = panel[direction].include ?? [Infinity, -Infinity];
  for (const coordinates of panel.marks.flatMap((mark) => coordinatesOf(mark, panel[direction], direction))) {
    for (const coordinate of coordinates) {
      if (coordinate === null || !Number.isFinite(coordinate)) continue;
      if (coordinate < low) low = coordinate;
      if (coordinate > high) high = coordinate;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The same panels with the same reach on each axis. */
export function withSharedAxes(panels: Panel[]): Panel[] {
  const reach = (direction: Direction): Range | undefined => {
    const ends = panels.flatMap((panel) => extentOf(panel, direction) ?? []);
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
  };
  const [x, y] = [reach('x'), reach('y')];
  return panels.map((panel) => ({ ...panel, x: { ...panel.x, include: x }, y: { ...panel.y, include: y } }));
}

/** Values that differ only by rounding are shown as a constant. */
function withWidth([low, high]: Range, axis: Axis): Range {
  const size = Math.max(Math.abs(low), Math.abs(high), axis.log ? 1 : 1e-300);
  if (high - low > size * (axis.log ? 1e-9 : 1e-13)) return [low, high];
  const half = axis.log ? 0.5 : axis.integer || size <= 1e-300 ? 1 : size / 10;
  return [low - half, high + half];
}

function fittedRange(panel: Panel, direction: Direction, length: number): Range {
  const axis = panel[direction];
  if (axis.range) return withWidth(axis.range, axis);
  if (axis.categories) return [-0.5, Math.max(1, axis.categories.length) - 0.5];
  const [low, high] = withWidth(extentOf(panel, direction) ?? [0, 1], axis);
  const points = panel.marks.filter((mark) => mark.type === 'points');
  const margin = points.some((mark) => mark.texts) ? 1.7 : points.some((mark) => Array.isArray(mark.size)) ? 1.1 : 0.6;
  const marginAt = (edge?: PointsMark['edge']): number =>
    Math.min(length / 4, margin + (edge && points.some((mark) => mark.edge === edge) ? EDGE : 0));
  const [before, after] = direction === 'x' ? [marginAt('left'), marginAt()] : [marginAt('bottom'), marginAt('top')];
  const unitsPerEm = (high - low) / (length - before - after);
  return [low - before * unitsPerEm, high + after * unitsPerEm];
}

export function viewOf(panel: Panel, width: number, height: number): View {
  const lengths = { x: Math.max(width, 1), y: Math.max(height, 1) };
  const ranges = { x: fittedRange(panel, 'x', lengths.x), y: fittedRange(panel, 'y', lengths.y) };
  const unitsPerEm = (direction: Direction): number =>
    (ranges[direction][1] - ranges[direction][0]) / lengths[direction];
  const axisView = (direction: Direction): AxisView => {
    const [[low, high], length] = [ranges[direction], lengths[direction]];
    const spare = panel.equalAspect ? Math.max(unitsPerEm('x'), unitsPerEm('y')) - unitsPerEm(direction) : 0;
    const range: Range = [low - (spare * length) / 2, high + (spare * length) / 2];
    return { range, length, ...ticksOf(panel[direction], range, length, panel.equalAspect ? 'x' : direction) };
  };
  return { x: axisView('x'), y: axisView('y') };
}

/** The distance of a coordinate from the start of its axis, in em. */
export function toEm({ range, length }: AxisView, coordinate: number): number {
  return ((coordinate - range[0]) / (range[1] - range[0])) * length;
}

export function fromEm({ range, length }: AxisView, distance: number): number {
  return range[0] + (distance / length) * (range[1] - range[0]);
}

/** Where a point is drawn. */
export function placeOf(mark: PointsMark, index: number, view: View): [number, number] {
  const [x, y] = [mark.x[index], mark.y[index]];
  if (mark.edge === 'left') return [fromEm(view.x, EDGE / 2), y];
  return mark.edge ? [x, fromEm(view.y, mark.edge === 'top' ? view.y.length - EDGE / 2 : EDGE / 2)] : [x, y];
}

export function isInside({ x, y }: View, atX: number, atY: number): boolean {
  return atX >= x.range[0] && atX <= x.range[1] && atY >= y.range[0] && atY <= y.range[1];
}

export function zoomed(panel: Panel, zoom: Zoom | undefined | null): Panel {
  return zoom ? { ...panel, x: { ...panel.x, range: zoom.x }, y: { ...panel.y, range: zoom.y } } : panel;
}
