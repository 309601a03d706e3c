import { formatReal } from '../format';
import type { Cell, Table, TableColumn } from '../table';
import type { Axis, Mark, Panel } from './figure';
import { plainText } from './label';
import { valueAt } from './ticks';

/** One table with the rows of all, under the columns of all. With `labels`, a first column says where a row is from. */
export function joinTables(tables: Table[], labels?: { column: string; values: string[] }): Table {
  if (tables.length === 1) return tables[0];
  const columns = new Map<string, TableColumn>();
  for (const column of tables.flatMap((table) => table.columns)) {
    if (columns.get(column.name)?.kind !== 'text') columns.set(column.name, column);
  }
  const rows = tables.flatMap((table, place) => {
    const sources = [...columns.keys()].map((name) => table.columns.findIndex((column) => column.name === name));
    return table.rows.map((row) => [
      ...(labels ? [labels.values[place]] : []),
      ...sources.map((at) => row[at] ?? null),
    ]);
  });
  return {
    columns: [...(labels ? [{ name: labels.column, kind: 'text' as const }] : []), ...columns.values()],
    rows,
    digits: tables.flatMap((table) => table.digits ?? table.rows.map(() => null)),
  };
}

/** What a drawing keeps of a number, once it has passed through binary64 and perhaps a logarithm. */
const DRAWN_DIGITS = 10;

function markRows(mark: Mark, { x, y }: Panel): Cell[][] {
  if (mark.type === 'level') return [];
  const cell = (axis: Axis, coordinate: number | null, digits = DRAWN_DIGITS): Cell =>
    coordinate === null ? null : formatReal(valueAt(axis, coordinate), Math.min(digits, DRAWN_DIGITS));
  const name = plainText(mark.label ?? mark.id ?? '');
  return mark.x.flatMap((at, index): Cell[][] => {
    if (mark.type === 'band') {
      return (['lower', 'upper'] as const).map((side) => [
        `${name} (${side})`,
        cell(x, at),
        cell(y, mark[side][index]),
      ]);
    }
    const isOnEdge = mark.type === 'points' && mark.edge;
    return mark.y[index] === null
      ? []
      : [[name, cell(x, at), cell(y, isOnEdge ? null : mark.y[index], mark.source?.digits[index])]];
  });
}

/** The points of panels that were not built from stored rows. */
export function drawnTable(panels: Panel[]): Table {
  const columns: TableColumn[] = [
    { name: 'series', kind: 'text' },
    { name: 'x', kind: 'number' },
    { name: 'y', kind: 'number' },
  ];
  return joinTables(
    panels.map((panel) => ({ columns, rows: panel.marks.flatMap((mark) => markRows(mark, panel)) })),
    {
      column: 'panel',
      values: panels.map(
        ({ title, y }, index) => plainText(title?.length ? title : (y.label ?? '')) || String(index + 1),
      ),
    },
  );
}
