import type { QuantityChoice } from '../../../shared/api/figures';
import type { PanelSpec } from '../../../shared/figures/spec';

export const PANEL_KINDS = [
  { value: 'curves', label: 'Curves' },
  { value: 'heat', label: 'Heat map' },
  { value: 'rule', label: 'Points and weights' },
] as const;

export type PanelKind = (typeof PANEL_KINDS)[number]['value'];

/** The swept parameters, the number of points first. */
function settingsOf(quantities: QuantityChoice[]): QuantityChoice[] {
  const settings = quantities.filter(({ kind }) => kind === 'setting');
  return settings.toSorted((one, other) => Number(other.name.endsWith('.n')) - Number(one.name.endsWith('.n')));
}

export function whyUnavailable(kind: PanelKind, quantities: QuantityChoice[]): string | undefined {
  return kind === 'heat' && settingsOf(quantities).length < 2 ? 'needs two swept parameters' : undefined;
}

/** A panel that shows something from the start. */
export function newPanel(kind: PanelKind, quantities: QuantityChoice[]): PanelSpec {
  const settings = settingsOf(quantities);
  const [x = 'n', y = 'repeat'] = settings.map(({ name }) => name);
  if (kind === 'curves') return { type: kind, x, y: 'stability' };
  if (kind === 'heat') return { type: kind, x, y, value: 'stability' };
  const last = settings.flatMap(({ name, values }) =>
    name === 'repeat' ? [[name, 0]] : values ? [[name, values.at(-1)!.value]] : [],
  );
  return { type: kind, where: Object.fromEntries(last) };
}
