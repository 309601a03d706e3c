/** What to draw, as experiments and dashboards store it. */
export interface FigureSpec {
  name: string;
}
