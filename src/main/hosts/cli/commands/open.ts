import { Project } from '../../../project/project';
import { defineCommand } from '../command';
import { openBrowser, runElectron } from '../desktop';
import { tell } from '../output';

export default defineCommand({
  summary: 'Open the workbench, in a browser where Electron cannot run. "open" may be left out.',
  operands: ['[PROJECT]'],
  options: {},
  async run([project]) {
    // A project that is refused is refused here, in the terminal.
    if (project) Project.open(project, { create: true }).close();
    const outcome = await runElectron(project, () => tell('Downloading Electron…'));
    if (typeof outcome === 'number') return outcome;
    tell(`${outcome}, so the workbench is served to a browser instead.`);
    const { serve } = await import('../serving');
    await serve({ project, onListening: ({ ticketAddress }) => openBrowser(ticketAddress) });
  },
});
