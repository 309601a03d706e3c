import { setImmediate as breathe } from 'node:timers/promises';
import { log10Abs, signOf, type Real } from '../../core/real';
import { expandSweep } from '../../engine/sweep';
import type { Run } from '../../shared/api/runs';
import { columnValue } from '../../shared/columns';
import type { Setup } from '../../shared/experiment';
import { valueAt } from '../../shared/figures/ticks';
import type { Row } from '../../shared/row';
import { weightSumDefect } from '../../shared/theory-rates';
import type { Project } from '../project/project';
import type { RowColumns } from '../project/row-store';

export interface SweepAxis {
  path: string;
  values: unknown[];
  /** Rows from one of its values to the next. */
  stride: number;
}

/** One column by row index. Numbers are packed; decimals and words, which are rare, are kept beside them. */
interface StoredColumn {
  numbers: Float64Array;
  texts: Map<number, string>;
  cursor: number;
  isFresh: boolean;
}

const PAGE_ROWS = 25_000;

/** The stored columns that each derived one is computed from. */
export const DERIVED_FROM: Record<string, string[]> = {
  positiveShare: ['positive', 'n'],
  weightSumDefect: ['weightSum', 'digits'],
  worstCaseError: ['variance', 'worstCaseError'],
};

const inputsOf = (key: string): string[] =>
  Object.hasOwn(DERIVED_FROM, key) ? DERIVED_FROM[key] : [key.split('.')[0]];

function squareRoot(value: Real): Real {
  const log = log10Abs(value);
  return Math.abs(log) < 300 || log === -Infinity ? Math.sqrt(Number(value)) : valueAt({ log: true }, log / 2);
}

function derive(key: string, row: Row, mayBeJittered: boolean): unknown {
  // With jitter the variance is no longer the squared worst-case error of the weights.
  if (key === 'worstCaseError' && row.worstCaseError === undefined && !mayBeJittered) {
    return row.variance === undefined || signOf(row.variance) < 0 ? undefined : squareRoot(row.variance);
  }
  // A sum that cannot be told from 1 is shown as a zero, not dropped.
  if (key === 'weightSumDefect') return row.weightSum === undefined ? undefined : (weightSumDefect(row) ?? 0);
  return columnValue(row, key);
}

export function levelOn({ values, stride }: SweepAxis, index: number): number {
  return Math.floor(index / stride) % values.length;
}

/** The columns of a run that figures have asked for. Each is read once, and then only its new rows. */
export class RunData {
  readonly axes: SweepAxis[];
  readonly repeats: number;
  readonly rowCount: number;
  readonly setupAt: (index: number) => Setup;
  private readonly columns = new Map<string, StoredColumn>();
  private readonly stored: Uint8Array;

  constructor(
    private readonly project: Project,
    public run: Run,
  ) {
    const sweep = expandSweep(run.experiment);
    let stride = sweep.rowCount;
    this.axes = sweep.axes.map(({ path, values }) => ({ path, values, stride: (stride /= values.length) }));
    this.repeats = stride;
    this.rowCount = sweep.rowCount;
    this.setupAt = (index) => sweep.setupAt(index);
    this.stored = new Uint8Array(this.rowCount);
  }

  get cellCount(): number {
    return this.rowCount * (this.columns.size + 1);
  }

  update(run: Run): void {
    const isUnchanged = run.status === 'done' && this.run.status === 'done' && run.rowsDone === this.run.rowsDone;
    this.run = run;
    if (!isUnchanged) for (const column of this.columns.values()) column.isFresh = false;
  }

  /** The indices of the rows stored so far, ascending. */
  indices(): number[] {
    this.column('digits');
    const indices: number[] = [];
    for (let index = 0; index < this.rowCount; index++) if (this.stored[index]) indices.push(index);
    return indices;
  }

  /** Gives undefined where a row lacks the column. */
  reader(key: string): (index: number) => Real | undefined {
    const { numbers, texts } = this.column(key);
    return (index) => (Number.isNaN(numbers[index]) ? texts.get(index) : numbers[index]);
  }

  /** With the points and weights that were stored. */
  row(index: number): Row {
    return this.project.rows.get(this.run.id, index)!;
  }

  /** Rows from the start, middle and end, to learn which columns the run has. */
  sample(): Row[] {
    const { id, rowsDone } = this.run;
    const offsets = rowsDone <= 100 ? [0] : [0, Math.floor(rowsDone / 2), rowsDone - 100];
    return offsets.flatMap((offset) => this.project.rows.page(id, offset, 100).map(({ row }) => row));
  }

  /** Brings columns up to date together, since each reading passes over the rows. Other calls go between pages. */
  async load(keys: string[]): Promise<void> {
    while (!this.readPage(keys)) await breathe();
  }

  /** True once the columns are up to date. */
  private readPage(keys: string[]): boolean {
    const stale = new Map<number, string[]>();
    for (const key of new Set(keys)) {
      if (!this.columns.has(key)) {
        this.columns.set(key, {
          numbers: new Float64Array(this.rowCount).fill(NaN),
          texts: new Map(),
          cursor: 0,
          isFresh: false,
        });
      }
      const { cursor, isFresh } = this.columns.get(key)!;
      if (!isFresh) stale.set(cursor, [...(stale.get(cursor) ?? []), key]);
    }
    for (const [cursor, alike] of stale) {
      const arrived = this.project.rows.columns(this.run.id, [...new Set(alike.flatMap(inputsOf))], cursor, PAGE_ROWS);
      for (const key of alike) this.store(key, arrived);
    }
    return keys.every((key) => this.columns.get(key)!.isFresh);
  }

  private column(key: string): StoredColumn {
    while (!this.columns.get(key)?.isFresh) this.readPage([key]);
    return this.columns.get(key)!;
  }

  private store(key: string, { indices, values, cursor }: RowColumns): void {
    const [column, inputs] = [this.columns.get(key)!, inputsOf(key)];
    const mayBeJittered =
      this.axes.some(({ path }) => path === 'jitter') || signOf(this.run.experiment.jitter ?? 0) !== 0;
    const partial: Record<string, unknown> = { at: {} };
    const derived = (position: number): unknown => {
      for (const input of inputs) partial[input] = values[input][position] ?? undefined;
      return derive(key, partial as unknown as Row, mayBeJittered);
    };
    const own = inputs[0] === key ? values[key] : indices.map((_, position) => derived(position));
    indices.forEach((index, position) => {
      const value = own[position];
      column.numbers[index] = typeof value === 'boolean' || typeof value === 'number' ? +value : NaN;
      if (typeof value === 'string') column.texts.set(index, value);
      else if (column.texts.size > 0) column.texts.delete(index);
    });
    if (key === 'digits') for (const index of indices) this.stored[index] = 1;
    Object.assign(column, { cursor, isFresh: indices.length < PAGE_ROWS });
  }
}

/** About 160 MB. */
const MOST_CELLS = 20_000_000;
const caches = new WeakMap<Project, Map<number, RunData>>();

/** The runs' columns, up to date. Those used longest ago are forgotten first. */
export function runDataOf(project: Project, runIds: number[]): RunData[] {
  const cache = caches.get(project) ?? new Map<number, RunData>();
  caches.set(project, cache);
  const wanted = runIds.map((id) => {
    const run = project.runs.get(id);
    const cached = cache.get(id);
    const data = cached?.run.createdAt === run.createdAt ? cached : new RunData(project, run);
    data.update(run);
    cache.delete(id);
    cache.set(id, data);
    return data;
  });
  let cells = [...cache.values()].reduce((sum, data) => sum + data.cellCount, 0);
  for (const [id, data] of cache) {
    if (cells <= MOST_CELLS || runIds.includes(id)) break;
    cells -= data.cellCount;
    cache.delete(id);
  }
  return wanted;
}
