import { join } from 'node:path';
import { bqwJson } from '../support/cli.js';
import { ROOT } from '../support/folders.js';

export const FIXTURES = join(ROOT, 'tests/fixtures/projects');

/** All that a window can read in a project, and the stored points and weights of its first run. */
export async function contentsOf(call, project) {
  const runs = [];
  for (const { id } of await call('listRuns')) {
    runs.push({ ...(await call('getRun', { id })), rows: await call('getRows', { id, offset: 0, limit: 1000 }) });
  }
  const dashboards = await Promise.all([[2], [2, 3]].map((runIds) => call('getDashboard', { runIds })));
  return {
    runs,
    drafts: await call('listDrafts'),
    dashboards: dashboards.map(({ figures }) => figures),
    firstRule: await bqwJson(['show', project, '--run', '1']),
  };
}
