import type { Figure, Mark, Panel } from './figure';
import { plainText, type Label } from './label';
import { layersOf, type Layer } from './layers';
import type { Palette } from './palette';
import type { AxisView } from './view';

export interface LegendEntry {
  label: Label;
  /** A sample of the mark, in a box of `SWATCH` em with y upwards. A remark has none. */
  sample?: Mark;
}

export interface Legends {
  shared: LegendEntry[];
  /** One for each panel; empty when the legend is shared. */
  own: LegendEntry[][];
}

export const SWATCH = { width: 1.9, height: 1 };
const MOST_ENTRIES = 20;

function sampleOf(mark: Mark): Mark | undefined {
  const { colour = mark.type === 'level' ? 'muted' : 0 } = mark;
  const [middle, half] = [SWATCH.width / 2, SWATCH.height / 2];
  switch (mark.type) {
    case 'line': {
      const { dash = 'solid', width, shape, opacity } = mark;
      return {
        type: 'line',
        colour,
        dash,
        width,
        shape,
        opacity: opacity && Math.max(0.35, opacity),
        x: [-1, middle, SWATCH.width + 1],
        y: [half, half, half],
      };
    }
    case 'points': {
      return { type: 'points', colour, shape: mark.shape, hollow: mark.hollow, x: [middle], y: [half] };
    }
    case 'band':
      return { type: 'band', colour, x: [0, SWATCH.width], lower: [0.1, 0.1], upper: [0.9, 0.9] };
    case 'level':
      return { type: 'level', colour, dash: mark.dash, axis: 'y', at: half };
  }
}

export function swatchLayers({ sample }: LegendEntry, palette: Palette): Layer[] {
  const axis = (length: number): AxisView => ({ range: [0, length], length, major: [], minor: [] });
  const panel = { x: {}, y: {}, marks: sample ? [sample] : [] };
  return layersOf(panel, { x: axis(SWATCH.width), y: axis(SWATCH.height) }, palette);
}

function entriesOf(panels: Panel[]): LegendEntry[] {
  const entries = new Map<string, LegendEntry>();
  for (const mark of panels.flatMap((panel) => panel.marks)) {
    const sample = mark.label?.length && !mark.unlisted ? sampleOf(mark) : undefined;
    if (sample) entries.set(JSON.stringify([plainText(mark.label!), sample]), { label: mark.label!, sample });
  }
  // Curves lead; bands lie under them in the drawing, but follow them here.
  const rank = ({ sample }: LegendEntry): number => (sample!.type === 'band' ? 1 : 0);
  const remarks = [...new Set(panels.flatMap(({ remark }) => remark || []))].map((label) => ({ label }));
  return [...[...entries.values()].sort((one, other) => rank(one) - rank(other)), ...remarks];
}

function shortened(entries: LegendEntry[]): LegendEntry[] {
  if (entries.length <= MOST_ENTRIES) return entries;
  return [...entries.slice(0, MOST_ENTRIES - 1), { label: `and ${entries.length - MOST_ENTRIES + 1} more` }];
}

/** Panels share a legend when one of them has all its entries. */
export function legendsOf({ panels }: Figure): Legends {
  const own = panels.map((panel) => entriesOf([panel]));
  const shared = entriesOf(panels);
  if (own.some((entries) => entries.length === shared.length)) {
    return { shared: shortened(shared), own: own.map(() => []) };
  }
  return { shared: [], own: own.map(shortened) };
}
