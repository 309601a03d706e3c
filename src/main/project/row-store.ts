import type { RowFilter } from '../../shared/api/runs';
import type { IndexedRow, Row } from '../../shared/row';
import type { Connection } from './connection';
import { decodeRow, encodeRow, LISTS, OWN_COLUMNS, partsOf, type Cells } from './row-codec';
import { RowPlaces } from './row-places';
import type { RunStore } from './run-store';

/** A row in any state but `final` is provisional: resuming the run computes it again. */
export const ROW_STATE = {
  final: 0,
  /** Its task's worker died. */
  crashed: 1,
  /** The best points of a search that was stopped. */
  stopped: 2,
  /** The best points so far of a search, in case the process dies. Hidden while the run goes on. */
  searching: 3,
} as const;

export interface StoredRow extends IndexedRow {
  state: number;
}

/** Chosen columns of a run's rows, in the order of their arrival. A repeated index replaces the earlier row. */
export interface RowColumns {
  indices: number[];
  /** By key; null where a row has no such value. */
  values: Record<string, unknown[]>;
  /** Pass it as `after` to get only the rows that have arrived since. */
  cursor: number;
}

const CELLS = [...OWN_COLUMNS, 'other'];
const INSERT = `INSERT INTO results (run, place, state, ${CELLS}) VALUES (?, ?, ?, ${CELLS.map(() => '?')})`;
const SELECT = `SELECT ${CELLS}, place, id FROM results WHERE run = ? AND state <= ?`;
/** Reading in pages lets other processes write in between. */
const PAGE = 2000;

export class RowStore {
  private cachedPlaces?: { run: number; places: RowPlaces };

  constructor(
    private readonly connection: Connection,
    private readonly runs: RunStore,
  ) {}

  /** A provisional row gives way to a later one; a final row never changes. */
  add(run: number, rows: Iterable<StoredRow>): void {
    const { connection } = this;
    const find = connection.sql<{ id: number; state: number }>(
      'SELECT id, state FROM results WHERE run = ? AND place = ?',
    );
    const insert = connection.sql(INSERT);
    connection.write(() => {
      let [final, failed] = [0, 0];
      for (const { index, row, state } of rows) {
        const earlier = find.get(run, index);
        if (earlier?.state === ROW_STATE.final) continue;
        if (earlier) connection.sql('DELETE FROM results WHERE id = ?').run(earlier.id);
        this.addLists(insert.run(run, index, state, encodeRow(row)).lastInsertRowid, row);
        if (state !== ROW_STATE.final) continue;
        final++;
        if (row.error) failed++;
      }
      const count = 'UPDATE runs SET rowsFinal = rowsFinal + ?, rowsFailed = rowsFailed + ? WHERE id = ?';
      connection.sql(count).run(final, failed, run);
    });
  }

  /** The indices of the rows that need not be computed again. */
  finalIndices(run: number): number[] {
    const query = `SELECT place FROM results WHERE run = ? AND state = ${ROW_STATE.final}`;
    return this.connection.sql<number>(query).pluck().all(run);
  }

  /** How far each search had come when its best points were stored, by the index of its row. */
  searchesDone(run: number): Map<number, number> {
    const query = `SELECT place, ifnull(other ->> 'searchDone', 0) FROM results WHERE run = ? AND state > 0`;
    return new Map(this.connection.sql<[number, number]>(query).raw().all(run));
  }

  /** Summaries, in the order of their indices. */
  page(run: number, offset: number, limit: number, only?: RowFilter): IndexedRow[] {
    if (only) {
      const condition = `other ->> '${only === 'failed' ? 'error' : 'notices'}' NOTNULL ORDER BY +place LIMIT ? OFFSET ?`;
      return this.select(run, condition, [limit, offset]).map(this.decoder(run));
    }
    // In a complete run a row's index is its position, which saves counting up to the offset.
    const { rowsDone, rowCount, shard } = this.runs.summary(run);
    const [first, skipped] = rowsDone === rowCount && !shard ? [offset, 0] : [0, offset];
    return this.select(run, 'place >= ? ORDER BY place LIMIT ? OFFSET ?', [first, limit, skipped]).map(
      this.decoder(run),
    );
  }

  /** Every row in the order of their indices; with `lists`, also the points and weights that were stored. */
  *all(run: number, { lists = false } = {}): Generator<IndexedRow> {
    const decode = this.decoder(run, lists);
    for (let next = 0; ;) {
      const records = this.select(run, 'place >= ? ORDER BY place LIMIT ?', [next, PAGE]);
      for (const record of records) yield decode(record);
      if (records.length < PAGE) return;
      next = (records[PAGE - 1][CELLS.length] as number) + 1;
    }
  }

  /** With the points and weights that were stored. */
  get(run: number, index: number): Row | undefined {
    return this.select(run, 'place = ?', [index]).map(this.decoder(run, true))[0]?.row;
  }

  /** Chosen columns of the rows that arrived after a cursor, without building the rows. A key may be a swept path. */
  columns(run: number, keys: string[], after = 0, limit = -1): RowColumns {
    const { connection } = this;
    return connection.read(() => {
      const visible = this.lastVisibleState(run);
      const from =
        'FROM results INDEXED BY resultsByArrival WHERE run = ? AND state <= ? AND id > ? ORDER BY id LIMIT ?';
      const read = <Cell>(column: string): Cell[] =>
        connection.sql<Cell>(`SELECT ${column} ${from}`).pluck().all(run, visible, after, limit);
      const indices = read<number>('place');
      let others: (Record<string, unknown> | null)[] | undefined;
      const valuesOf = (key: string): unknown[] => {
        const fromPlace = this.places(run).reader(key);
        if (fromPlace) return indices.map(fromPlace);
        if ((OWN_COLUMNS as readonly string[]).includes(key)) return read(key);
        others ??= read<string | null>('other').map((json) => (json === null ? null : connection.parse(json)));
        return others.map((other) => (other && Object.hasOwn(other, key) ? other[key] : null));
      };
      const last = connection.sql<number | null>(`SELECT max(id) FROM (SELECT id ${from})`).pluck();
      const cursor = last.get(run, visible, after, limit) ?? after;
      return { indices, values: Object.fromEntries(keys.map((key) => [key, valuesOf(key)])), cursor };
    });
  }

  places(run: number): RowPlaces {
    if (this.cachedPlaces?.run !== run) this.cachedPlaces = { run, places: new RowPlaces(this.runs.experiment(run)) };
    return this.cachedPlaces.places;
  }

  private lastVisibleState(run: number): number {
    const { status } = this.runs.summary(run);
    return status === 'running' || status === 'waiting' ? ROW_STATE.stopped : ROW_STATE.searching;
  }

  private select(run: number, condition: string, values: number[]): Cells[] {
    return this.connection
      .sql<Cells>(`${SELECT} AND ${condition}`)
      .raw()
      .all(run, this.lastVisibleState(run), ...values);
  }

  private decoder(run: number, lists = false): (record: Cells) => IndexedRow {
    const places = this.places(run);
    const parse = (json: string): object => this.connection.parse(json);
    return (record) => {
      const index = record[CELLS.length] as number;
      const row = decodeRow(places.of(index), record, parse);
      return { index, row: lists ? Object.assign(row, this.readLists(record.at(-1) as number)) : row };
    };
  }

  private addLists(result: number | bigint, row: Row): void {
    for (const name of LISTS) {
      const list = row[name];
      if (!list) continue;
      let position = 0;
      for (const part of partsOf(list)) {
        this.connection
          .sql('INSERT INTO lists VALUES (?, ?, ?, ?)')
          .run(result, name, position++, JSON.stringify(part));
      }
    }
  }

  private readLists(result: number): Pick<Row, (typeof LISTS)[number]> {
    const { connection } = this;
    const query = 'SELECT name, json FROM lists WHERE result = ? ORDER BY name, part';
    const parts = connection.sql<{ name: string; json: string }>(query).all(result);
    const stored = LISTS.filter((list) => parts.some(({ name }) => name === list));
    const read = (list: string): unknown[] =>
      parts.filter(({ name }) => name === list).flatMap(({ json }) => connection.parse<unknown[]>(json));
    return Object.fromEntries(stored.map((list) => [list, read(list)]));
  }
}
