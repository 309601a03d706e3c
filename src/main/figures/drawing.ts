import type { Panel } from '../../shared/figures/figure';
import type { Zoom } from '../../shared/figures/view';
import type { Table } from '../../shared/table';

/** What one panel of a specification comes to. */
export interface Drawing {
  panels: Panel[];
  notes: string[];
  /** Its data, unthinned. */
  table(): Table;
}

/** By the place of each panel within its drawing. */
export type Zooms = (Zoom | null | undefined)[];

export const MOST_PANELS = 24;

export function tooManyPanels(count: number): string[] {
  return count > MOST_PANELS ? [`Only the first ${MOST_PANELS} of ${count} panels are drawn; filter the rows.`] : [];
}
