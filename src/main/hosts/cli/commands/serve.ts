import { integerOption, THREADS_OPTION, threadsOption } from '../arguments';
import { defineCommand } from '../command';

export default defineCommand({
  summary: 'Serve the workbench to a browser on this machine, and print its address.',
  operands: ['[PROJECT]'],
  options: { port: { value: 'N', help: 'the port; 0, the default, picks a free one' }, threads: THREADS_OPTION },
  async run([project], { port = '0', threads }) {
    const { serve } = await import('../serving');
    await serve({ project, port: integerOption('--port', port, 0, 65535), threads: threadsOption(threads) });
  },
});
