import { setImmediate as breathe } from 'node:timers/promises';
import type { Row } from '../../shared/row';
import type { Project } from '../project/project';

const PAGE_ROWS = 2000;

/** A run's rows as pages of JSON, which cross to a thread at the cost of a copy; objects would be cloned one by one. */
export interface PackedRun {
  name: string;
  pages: string[];
}

/** Other calls are answered between pages. */
export async function packRun(project: Project, id: number, signal?: AbortSignal): Promise<PackedRun> {
  const { name } = project.runs.get(id);
  const pages: string[] = [];
  const page: Row[] = [];
  for (const { row } of project.rows.all(id)) {
    if (page.push(row) < PAGE_ROWS) continue;
    pages.push(JSON.stringify(page.splice(0)));
    await breathe();
    signal?.throwIfAborted();
  }
  return { name, pages: [...pages, JSON.stringify(page)] };
}
