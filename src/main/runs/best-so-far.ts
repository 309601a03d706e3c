import type { Notice } from '../../core/messages';
import type { JobRunner } from '../../engine/jobs';
import type { Experiment } from '../../shared/experiment';
import type { IndexedRow, Row } from '../../shared/row';
import type { SearchProgress } from '../../shared/search';

/** The row of an unfinished search says how far that had come, from 0 to 1. */
type FoundRow = Row & { searchDone?: number };

const STOPPED_EARLY: Notice = {
  code: 'stopped-early',
  message: 'The search was stopped early: these are its best points so far. Resume the run to finish it.',
};

/** Only the points are kept: the numbers that a search shows on its way carry no estimate of their accuracy. */
export function unsolvedRow(place: Pick<Row, 'at' | 'repeat'>, { points, done }: SearchProgress): FoundRow {
  return { ...place, n: points.length, points, searchDone: done, notices: [STOPPED_EARLY] };
}

/** A solved row, with what the stored one knows about the search that found its points. */
export function withSearchRecord(solved: Row, stored: FoundRow): FoundRow {
  const isNew = ({ code }: Notice): boolean => !solved.notices.some((notice) => notice.code === code);
  const notices = [...stored.notices.filter(isNew), ...solved.notices];
  const { search, searchDone } = stored;
  return { ...solved, ...(search && { search }), ...(searchDone !== undefined && { searchDone }), notices };
}

/** Computes a row's numbers and weights from the points that it holds. */
export async function solveStoredPoints(
  experiment: Experiment,
  { index, row }: IndexedRow,
  run: JobRunner,
): Promise<Row> {
  let solved = row;
  await run({ kind: 'rows', experiment, rows: [index], weights: true, points: row.points }, (event) => {
    if (event.kind === 'rows') solved = { points: row.points, ...withSearchRecord(event.rows[0].row, row) };
  });
  return solved;
}
