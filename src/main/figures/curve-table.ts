import { isReal, log10Abs, type Real } from '../../core/real';
import { plainText } from '../../shared/figures/label';
import type { Band, CurvesSpec } from '../../shared/figures/spec';
import { formatReal } from '../../shared/format';
import type { Cell, Table, TableColumn } from '../../shared/table';
import type { Curve, CurveSet } from './curves';
import type { Overlay } from './overlays';
import { dependsOnSolve, type Quantity } from './quantities';
import { ALL_DIGITS } from './samples';
import type { Levels } from './selection';

/** Overlays are scaled by a fitted constant, and pass through logarithms. */
const OVERLAY_DIGITS = 6;

const BAND_COLUMNS: Record<Band, [string, string]> = {
  range: ['least', 'greatest'],
  quartiles: ['lowerQuartile', 'upperQuartile'],
  deviation: ['meanMinusDeviation', 'meanPlusDeviation'],
  credible: ['credibleLower', 'credibleUpper'],
  none: ['lower', 'upper'],
};

/** A mean has more digits in binary64 than its terms were known to. Noise keeps a few, to be recognised as such. */
export function rounded(value: Real, digits: number): Real {
  const text = formatReal(value, Math.max(3, digits));
  return Math.abs(log10Abs(text)) < 300 || text === '0' ? Number(text) : text;
}

export function quantityColumn(quantity: Quantity): TableColumn {
  const { name, column } = quantity;
  return { name, label: column.label, tex: column.tex, kind: 'number', computed: dependsOnSolve(quantity) };
}

const holdsNumbers = ({ values, quantity }: Levels): boolean =>
  quantity.isGiven && values.every((value) => value === undefined || isReal(value));

export function levelColumn(levels: Levels): TableColumn {
  return {
    ...quantityColumn(levels.quantity),
    computed: false,
    key: true,
    kind: holdsNumbers(levels) ? 'number' : 'text',
  };
}

/** The cell for each level. */
export function levelCells(levels: Levels): Cell[] {
  const isWord = (value: unknown): value is string => typeof value === 'string' && !isReal(value);
  if (holdsNumbers(levels)) return levels.values.map((value) => (value ?? null) as Cell);
  return levels.values.map((value, level) => (isWord(value) ? value : plainText(levels.labels[level])));
}

/** Leaves out the columns that no row uses, and those that repeat an earlier name. */
export function withoutEmptyColumns(table: Table): Table {
  const kept = table.columns.flatMap(({ name }, at) => {
    const isFirst = table.columns.findIndex((other) => other.name === name) === at;
    return isFirst && (table.rows.length === 0 || table.rows.some((row) => row[at] !== null)) ? [at] : [];
  });
  return {
    ...table,
    columns: kept.map((at) => table.columns[at]),
    rows: table.rows.map((row) => kept.map((at) => row[at])),
  };
}

/** A row for each point of each curve. With several quantities or overlays, `series` says which a row is of. */
export function curveTable(set: CurveSet, spec: CurvesSpec, overlays: Map<Curve, Overlay[]>): Table {
  const by = [...set.distinctions, ...(set.facets ? [set.facets] : [])];
  const cells = by.map(levelCells);
  const categories = set.categories && levelCells(set.categories);
  const hasSeries = set.ys.length > 1 || [...overlays.values()].some(({ length }) => length > 0);
  const y = set.ys.length === 1 ? quantityColumn(set.ys[0]) : { name: 'value', kind: 'number' as const };
  const [lower, upper] = BAND_COLUMNS[spec.band ?? 'range'];
  const columns: TableColumn[] = [
    ...by.map(levelColumn),
    { name: 'series', kind: 'text' },
    set.categories ? levelColumn(set.categories) : { ...quantityColumn(set.x), key: true },
    { name: 'repeat', kind: 'number' },
    ...[y, { name: lower }, { name: upper }].map((column) => ({ ...column, kind: 'number' as const, computed: true })),
    { name: 'repeats', kind: 'number' },
    { name: 'digits', kind: 'number' },
    { name: 'error', kind: 'text' },
  ];
  const table = { columns, rows: [] as Cell[][], digits: [] as number[] };
  for (const curve of set.curves) {
    const { data, sampling } = curve;
    const identity = cells.map((own, at) => own[curve.levels[at]]);
    const isAveraged = data.repeats > 1 && sampling.statistic !== 'none';
    for (const { x, y, lower, upper, row, count, digits, failed } of curve.samples) {
      const trusted = isAveraged ? Math.min(digits, ALL_DIGITS - 3) : digits;
      table.rows.push([
        ...identity,
        hasSeries ? curve.y.name : null,
        x === undefined ? null : categories ? categories[x as number] : x,
        data.repeats > 1 && !isAveraged ? row % data.repeats : null,
        ...[y, lower, upper].map((value) =>
          value === undefined ? null : isAveraged ? rounded(value, trusted) : value,
        ),
        isAveraged ? count : null,
        sampling.isSolved && count > 0 ? trusted : null,
        failed === undefined ? null : (data.row(failed).error?.message ?? null),
      ]);
      // A count is exact even when the weights that it counts are noise.
      table.digits.push(curve.y.column.kind === 'count' && !isAveraged ? ALL_DIGITS : trusted);
    }
    for (const { name, mark, values } of overlays.get(curve) ?? []) {
      for (const [x, y] of values) {
        const series = `${name}: ${plainText(mark.label!)}`;
        table.rows.push([...identity, series, x, null, rounded(y, OVERLAY_DIGITS), null, null, null, null, null]);
        table.digits.push(OVERLAY_DIGITS);
      }
    }
  }
  return withoutEmptyColumns(table);
}
