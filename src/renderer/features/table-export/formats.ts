import type { RuleFormat, TableFormat } from '../../../shared/table';
import { fileNameFor } from '../../state/experiment-text';

export type Format = TableFormat | RuleFormat;

export const FORMATS: Record<Format, { label: string; help: string; binary?: true }> = {
  csv: { label: 'CSV', help: 'One header row, and every digit.' },
  xlsx: {
    label: 'Excel',
    help: 'A number that a cell cannot hold is written as text, with all its digits.',
    binary: true,
  },
  json: { label: 'JSON', help: 'A number that binary64 cannot hold is a decimal string.' },
  md: { label: 'Markdown', help: 'A pipe table.' },
  tex: {
    label: 'LaTeX',
    help: 'To \\input, with booktabs and longtable. Long tables run across pages, and wide ones are set in parts.',
  },
  npy: { label: 'NumPy', help: 'For numpy.load. A rule has the fields "points" and "weights".', binary: true },
  mat: { label: 'MAT-file', help: 'For load in MATLAB and Octave, and for scipy.io.loadmat.', binary: true },
  py: { label: 'Python', help: 'NumPy arrays, of mpmath numbers where the rule needs them.' },
  m: { label: 'MATLAB', help: 'A script for MATLAB or Octave.' },
  jl: { label: 'Julia', help: 'Arrays, of BigFloat where the rule needs it.' },
};

/** MATLAB runs no script with a hyphen in its name. */
export function fileName(title: string, format: Format): string {
  const name = fileNameFor(title).replace(/json$/, format);
  return format === 'm' ? name.replaceAll('-', '_') : name;
}
