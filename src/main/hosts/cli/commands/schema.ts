import { experimentSchema } from '../../../../engine/schema';
import { defineCommand } from '../command';
import { print } from '../output';

export default defineCommand({
  summary: 'Print the JSON Schema of experiment files, for editors.',
  operands: [],
  options: {},
  run: () => print(`${JSON.stringify(experimentSchema(), null, 2)}\n`),
});
