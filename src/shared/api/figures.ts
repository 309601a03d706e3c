import type { FigureSpec } from '../figures/spec';

export interface FiguresApi {
  /** The figures that a run starts with. */
  defaultFigures(request: { id: number }): FigureSpec[];
}
