import { fileStem } from '../../../shared/figures/style';
import type { Host } from '../../../shared/host';
import { countOf } from '../../../shared/format';
import { toast } from '../../ui';

/** Saves a folder of the project's figures, tables and experiment files. */
export async function exportEverything(host: Host): Promise<void> {
  toast('Preparing every figure and table…');
  const [{ name }, files] = await Promise.all([host.call('getProject'), host.call('exportEverything')]);
  if (await host.saveFolder(`${fileStem(name, 'project')}-export`, files)) {
    toast(`Exported ${countOf(files.length, 'file')}.`);
  }
}
