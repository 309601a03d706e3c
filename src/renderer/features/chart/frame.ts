import type { Point } from '../../../shared/figures/clip';
import type { Panel } from '../../../shared/figures/figure';
import { barWidth } from '../../../shared/figures/layers';
import { CATEGORY_WIDTH, roughWidth } from '../../../shared/figures/ticks';
import { fromEm, toEm, viewOf, type View } from '../../../shared/figures/view';

/** The size of a chart's text, in pixels. */
export const EM = 12;

/** The plotting area within a panel's canvas, in pixels. */
export interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
  view: View;
  toPixel(x: number, y: number): Point;
  toData(pixelX: number, pixelY: number): Point;
}

const [TOP, BOTTOM] = [8, 23];

export function frameOf(panel: Panel, canvasWidth: number, canvasHeight: number): Frame {
  const height = Math.max(EM, canvasHeight - TOP - BOTTOM);
  const rough = viewOf(panel, canvasWidth / EM - 5, height / EM);
  const widths = rough.y.major.map((tick) => Math.min(roughWidth(tick), tick.label ? CATEGORY_WIDTH : Infinity));
  // Whole steps keep the plot still while a dragged point changes the ticks.
  const left = Math.ceil(Math.max(2, ...widths) * 1.05 + 0.8) * EM;
  const width = Math.max(EM, canvasWidth - left - Math.max(1.4, barWidth(panel, rough) * 1.1) * EM);
  const view = viewOf(panel, width / EM, height / EM);
  return {
    left,
    top: TOP,
    width,
    height,
    view,
    toPixel: (x, y) => [left + toEm(view.x, x) * EM, TOP + height - toEm(view.y, y) * EM],
    toData: (pixelX, pixelY) => [fromEm(view.x, (pixelX - left) / EM), fromEm(view.y, (TOP + height - pixelY) / EM)],
  };
}
