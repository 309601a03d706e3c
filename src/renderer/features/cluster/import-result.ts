import { countOf } from '../../../shared/format';
import { contentOf, pickFile, toast, useHost } from '../../ui';

/** Asks for a project, such as a job's result, and copies its finished runs into the open one. Gives their ids. */
export async function importClusterResult(): Promise<number[]> {
  const file = await pickFile('.bqw');
  if (!file) return [];
  const ids = await useHost().call('importRuns', { file: await contentOf(file) });
  toast(`Imported ${countOf(ids.length, 'run')} from ${file.name}.`);
  return ids;
}
