import type { Notice } from '../../core/messages';
import type { JobRunner } from '../../engine/jobs';
import type { Experiment } from '../../shared/experiment';
import type { IndexedRow, Row } from '../../shared/row';
import type { SearchProgress } from '../../shared/search';

export const STOPPED_EARLY: Notice = {
  code: 'stopped-early',
  message: 'The search was stopped early: these are its best points so far. Resume the run to finish it.',
};

/** Only the points are kept: the numbers that a search shows on its way carry no estimate of their accuracy. */
export function unsolvedRow(place: Pick<Row, 'at' | 'repeat'>, { points }: SearchProgress): Row {
  return { ...place, n: points.length, points, notices: [STOPPED_EARLY] };
}

/** A solved row, with what the stored one knows about the search that found its points. */
export function withSearchRecord(solved: Row, stored: Row): Row {
  const isNew = ({ code }: Notice): boolean => !solved.notices.some((notice) => notice.code === code);
  const notices = [...stored.notices.filter(isNew), ...solved.notices];
  return { ...solved, ...(stored.search && { search: stored.search }), notices };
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
