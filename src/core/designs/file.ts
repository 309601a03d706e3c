import { InputError } from '../messages';
import type { DesignEntry } from './types';

/** The core reads no files: whoever loads the experiment replaces this design by a `given` one. */
export const file: DesignEntry = {
  type: 'file',
  label: 'Points from a file',
  help: 'Read once, then stored as given points.',
  fields: [
    { name: 'path', label: 'File', help: 'Relative to the experiment file.', kind: 'path' },
    {
      name: 'columns',
      label: 'Columns',
      help: 'Which columns hold the coordinates, the weights and the values.',
      kind: 'json',
      optional: true,
    },
  ],
  example: () => ({ type: 'file', path: 'points.csv' }),
  describe(_spec, _context, path) {
    throw new InputError(`${path}.path`, 'the file must be read first: import it, or run the experiment from its file');
  },
};
