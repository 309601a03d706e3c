import { shallowReactive, shallowRef, type ShallowRef } from 'vue';
import { columnsOf, type Column } from '../../../shared/columns';
import type { IndexedRow, Row } from '../../../shared/row';
import { reportError } from '../../ui';

const PAGE_SIZE = 100;
const PAGES_KEPT = 20;

export interface RowPages {
  /** Those of the rows seen so far. */
  columns: ShallowRef<Column[]>;
  /** How many rows are known to exist, and one more while the last page is full. */
  reach: ShallowRef<number>;
  rowAt(position: number): IndexedRow | undefined;
  show(start: number, end: number): void;
  /** Reads the visible pages again; the old rows stay on screen until the new ones come. */
  refresh(): void;
}

/** Holds only the pages near the screen, and fetches one at a time, so that fast scrolling builds no backlog. */
export function useRowPages(read: (offset: number, limit: number) => Promise<IndexedRow[]>): RowPages {
  const pages = shallowReactive(new Map<number, IndexedRow[]>());
  const columns = shallowRef<Column[]>([]);
  const reach = shallowRef(1);
  const fresh = new Set<number>();
  let visible: number[] = [];
  let fetching = false;
  /** It has every field that any row seen so far has. */
  const specimen: Row = { at: {}, repeat: 0, notices: [] };

  function store(page: number, rows: IndexedRow[]): void {
    pages.delete(page);
    pages.set(page, rows);
    for (const old of [...pages.keys()].slice(0, -PAGES_KEPT)) {
      pages.delete(old);
      fresh.delete(old);
    }
    const end = page * PAGE_SIZE + rows.length;
    reach.value = rows.length < PAGE_SIZE ? end : Math.max(reach.value, end + 1);
    const seen = columnsOf([Object.assign(specimen, ...rows.map(({ row }) => row))]);
    if (specimen.search) seen.push({ path: 'search.status', label: 'Search', kind: 'text' });
    if (seen.length !== columns.value.length) columns.value = seen;
  }

  async function fetchVisible(): Promise<void> {
    if (fetching) return;
    fetching = true;
    for (let page; (page = visible.find((candidate) => !fresh.has(candidate))) !== undefined;) {
      fresh.add(page);
      try {
        store(page, await read(page * PAGE_SIZE, PAGE_SIZE));
      } catch (error) {
        fresh.delete(page);
        reportError(error);
        break;
      }
    }
    fetching = false;
  }

  return {
    columns,
    reach,
    rowAt: (position) => pages.get(Math.floor(position / PAGE_SIZE))?.[position % PAGE_SIZE],
    show(start, end) {
      const [first, last] = [Math.floor(start / PAGE_SIZE), Math.floor(Math.max(start, end - 1) / PAGE_SIZE)];
      visible = Array.from({ length: last - first + 1 }, (_, step) => first + step);
      void fetchVisible();
    },
    refresh() {
      fresh.clear();
      void fetchVisible();
    },
  };
}
