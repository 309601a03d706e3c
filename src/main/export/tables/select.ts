import { closest } from 'fastest-levenshtein';
import { InputError } from '../../../core/messages';
import { isReal } from '../../../core/real';
import { formatReal } from '../../../shared/format';
import {
  defaultColumns,
  type Cell,
  type Table,
  type TableColumn,
  type TableFormat,
  type TableOptions,
} from '../../../shared/table';
import { printsFromBinary64 } from '../../../shared/written-numbers';

/** The digits beyond the trusted ones guard against rounding twice: programs get them, and readers do not. */
const FOR_READERS: TableFormat[] = ['md', 'tex'];

function findColumn({ columns }: Table, name: string): TableColumn {
  const found =
    columns.find((column) => column.name === name) ?? columns.find((column) => `at.${column.name}` === name);
  if (found) return found;
  throw new InputError(
    'columns',
    `there is no column "${name}"; did you mean "${closest(
      name,
      columns.map((column) => column.name),
    )}"?`,
  );
}

function round(cell: Cell, digits: number, { kind, computed }: TableColumn): Cell {
  if (kind === 'text' || cell === null) return cell;
  if (!isReal(cell)) throw new InputError('table', `"${String(cell).slice(0, 40)}" stands in a column of numbers`);
  if (digits === Infinity || (!computed && Number.isSafeInteger(cell))) return cell;
  const text = formatReal(cell, digits);
  return String(Number(text)).length <= text.length + 1 && printsFromBinary64(text) ? Number(text) : text;
}

/** The chosen columns, rounded. No number gets more digits than it had. */
export function selectTable(table: Table, format: TableFormat, options: TableOptions): Table {
  const { digits = Infinity } = options;
  if (digits !== Infinity && !(Number.isInteger(digits) && digits >= 1))
    throw new InputError('digits', 'must be a whole number from 1');
  const columns = options.columns?.map((name) => findColumn(table, name)) ?? defaultColumns(table, format);
  if (columns.length === 0) throw new InputError('columns', 'the table has none');
  const places = columns.map((column) => table.columns.indexOf(column));
  const trustedOnly = digits < Infinity || FOR_READERS.includes(format);
  const rows = table.rows.map((row, index) => {
    const trusted = trustedOnly ? Math.min(digits, table.digits?.[index] ?? Infinity) : Infinity;
    return columns.map((column, place) =>
      round(row[places[place]] ?? null, column.computed ? trusted : digits, column),
    );
  });
  return { title: table.title, columns, rows };
}
