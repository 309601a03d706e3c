import { z } from 'zod';
import { isReal, type Real } from '../../core/real';
import type { DataApi } from '../../shared/api/data';
import { rowsTable } from '../../shared/row-table';
import { RULE_FORMATS, TABLE_FORMATS, type Table } from '../../shared/table';
import { fileSchema, idSchema, type Handlers } from '../handlers';
import { readOptionsSchema } from '../import/options';
import type { Workbench } from '../workbench';

/** Rows enough to show which columns a run has. */
const DESCRIBED_ROWS = 2000;
const PREVIEWED_ROWS = 8;

const real = z.custom<Real>(isReal, 'must be a number');
const points = z
  .array(z.array(real).min(1))
  .min(1)
  .refine((list) => list.every((point) => point.length === list[0].length), 'must have one dimension');
const rule = z
  .strictObject({ points, weights: z.array(real).optional() })
  .refine((data) => (data.weights ?? data.points).length === data.points.length, 'must have a weight for each point');
const table = z.strictObject({
  title: z.string().optional(),
  columns: z.array(
    z.strictObject({
      name: z.string(),
      label: z.string().optional(),
      tex: z.string().optional(),
      kind: z.enum(['number', 'text']),
      computed: z.boolean().optional(),
      key: z.boolean().optional(),
      rank: z.enum(['minor', 'bulky']).optional(),
    }),
  ),
  rows: z.array(z.array(z.union([z.number(), z.string(), z.null()]))),
  digits: z.array(z.number().nullable()).optional(),
});

function runTable({ project }: Workbench, id: number, limit?: number): Table {
  const stored = limit === undefined ? project.rows.all(id) : project.rows.page(id, 0, limit);
  return rowsTable(
    Array.from(stored, ({ row }) => row),
    project.runs.get(id).name,
  );
}

export default {
  readExperimentFile: {
    request: z.strictObject({ file: fileSchema }),
    handle: async ({ file }) =>
      (await (await import('../import/experiment-file')).parseExperimentFile(file)).experiment,
  },
  previewPointFile: {
    request: z.strictObject({
      file: fileSchema,
      weightsFile: fileSchema.optional(),
      valuesFile: fileSchema.optional(),
      options: readOptionsSchema.optional(),
      dimension: z.int().positive().optional(),
      volume: z.number().optional(),
      samples: z.boolean().optional(),
    }),
    handle: async (request) => (await import('../import/point-file')).previewPointFile(request),
  },
  readValuesFile: {
    request: z.strictObject({ file: fileSchema, points }),
    async handle({ file, points }) {
      const { numbers, notices } = await (await import('../import/second-file')).readNumbersFor(points, file, 'value');
      return { values: numbers, notices };
    },
  },
  describeTable: {
    request: z.strictObject({ runId: idSchema }),
    handle({ runId }, workbench) {
      const { rows, digits, ...described } = runTable(workbench, runId, DESCRIBED_ROWS);
      return {
        table: { ...described, rows: rows.slice(0, PREVIEWED_ROWS), digits: digits?.slice(0, PREVIEWED_ROWS) },
        rowCount: workbench.project.runs.get(runId).rowsDone,
      };
    },
  },
  exportTable: {
    request: z.strictObject({
      source: z.union([z.strictObject({ runId: idSchema }), z.strictObject({ table })]),
      format: z.enum(TABLE_FORMATS),
      options: z.strictObject({ columns: z.array(z.string()).optional(), digits: z.int().positive().optional() }),
    }),
    async handle({ source, format, options }, workbench) {
      const { writeTable } = await import('../export/tables');
      return {
        bytes: await writeTable('table' in source ? source.table : runTable(workbench, source.runId), format, options),
        notices: [],
      };
    },
  },
  exportRule: {
    request: z.strictObject({ rule, format: z.enum(RULE_FORMATS), name: z.string().optional() }),
    handle: async ({ rule, format, name }) => (await import('../export/rules')).writeRule(rule, format, { name }),
  },
} satisfies Handlers<DataApi>;
