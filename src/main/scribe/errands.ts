import type { Real } from '../../core/real';
import type { Request } from '../../shared/api';
import type { FileContent } from '../../shared/host';
import type { PointRequest } from '../../shared/point-file';
import type { Row } from '../../shared/row';
import { rowsTable } from '../../shared/row-table';
import type { Table, TableFormat, TableOptions } from '../../shared/table';
import type { RunErrand } from '../../worker/protocol';
import type { PackedRun } from './packed-run';

function unpack({ name, pages }: PackedRun): Table {
  return rowsTable(
    pages.flatMap((page) => JSON.parse(page) as Row[]),
    name,
  );
}

/** Between bytes and values. A large file takes many seconds either way, during which Cancel must still be heard. */
export const FILE_ERRANDS = {
  async readExperimentFile(file: FileContent) {
    return (await (await import('../import/experiment-file')).parseExperimentFile(file)).experiment;
  },
  async previewPointFile(request: PointRequest) {
    return (await import('../import/point-file')).previewPointFile(request);
  },
  async readValuesFile({ file, points }: { file: FileContent; points: Real[][] }) {
    const { numbers, notices } = await (await import('../import/second-file')).readNumbersFor(points, file, 'value');
    return { values: numbers, notices };
  },
  async writeTable({
    source,
    format,
    options,
  }: {
    source: Table | PackedRun;
    format: TableFormat;
    options?: TableOptions;
  }) {
    return (await import('../export/tables')).writeTable('pages' in source ? unpack(source) : source, format, options);
  },
  async writeRule({ rule, format, name }: Request<'exportRule'>[0]) {
    return (await import('../export/rules')).writeRule(rule, format, { name });
  },
  async renderFigure({ figure, format, style }: Request<'renderFigure'>[0]) {
    return (await import('../export/figures')).renderFigure(figure, format, style);
  },
};

/** Reads and writes the contents of files. */
export type Scribe = RunErrand<typeof FILE_ERRANDS>;

/** For a command, which has nothing else to attend to. */
export const scribeInThisThread = ((name, request) => FILE_ERRANDS[name](request as never)) as Scribe;
