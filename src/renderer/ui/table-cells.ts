import { h, type FunctionalComponent, type Slot } from 'vue';

interface Props {
  index: number;
  columns: readonly { key: string; left?: boolean }[];
  cell?: Slot;
}

/** A component of its own, so that scrolling renders only the rows that come into view. */
export const TableCells: FunctionalComponent<Props> = ({ index, columns, cell }) =>
  columns.map((column) =>
    h('div', { key: column.key, role: 'gridcell', class: { left: column.left } }, cell?.({ index, column })),
  );

TableCells.props = ['index', 'columns', 'cell'];
