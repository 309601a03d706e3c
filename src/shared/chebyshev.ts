/** The tools for Chebyshev systems: their inputs, from which forms and command-line options follow, and their results. */
import { MOST_FUNCTIONS, SYSTEM_FIELDS } from '../core/chebyshev/fields';
import type { Field } from '../core/fields';
import type { Notice } from '../core/messages';
import type { Real } from '../core/real';
import type { Panel } from './figures/figure';
import type { Table } from './table';

export type ToolName = 'generalised-gauss' | 'hermite' | 'total-positivity';

export interface ToolDescription {
  label: string;
  /** One line. */
  summary: string;
  fields: Field[];
}

/** What every tool gives: a finding in words, its main numbers as a table, and a picture. */
export interface ToolResult {
  finding: string;
  /** Whether the paper's property was seen to hold; absent where none is at stake. */
  holds?: boolean;
  digits: number;
  bits: number;
  notices: Notice[];
  table: Table;
  panels: Panel[];
}

export interface GaussianRuleResult extends ToolResult {
  nodes: Real[];
  weights: Real[];
  /** Fᵢ, for i = `index`; absent where a function is not finite at the lower end. */
  proof?: { index: number; coefficients: Real[]; integral: Real; nonNegative: boolean };
}

export interface HermiteResult extends ToolResult {
  coefficients: Real[];
  /** The largest |f − s| on the plot's grid, when f is a formula. */
  largestError?: Real;
}

export interface ProbeResult extends ToolResult {
  x: Real[];
  y: Real[];
  rank: number;
  sign: number;
  determinant: Real;
  /** The searched matrices, by the sign of their determinants. */
  counts?: { positive: number; singular: number; negative: number };
}

export const MOST_PROBED = 30;

const kernelField = (help: string, optional: boolean): Field => ({
  name: 'kernel',
  label: 'Kernel',
  help,
  kind: 'json',
  optional,
});
const TRANSLATED_KERNEL = kernelField('The kernel of the translates, written as in an experiment.', true);
const DIGITS: Field = {
  name: 'digits',
  label: 'Digits',
  help: 'The accuracy to reach.',
  kind: 'integer',
  least: 1,
  most: 200,
  default: 10,
};
const interval = (use: string): Field[] => [
  {
    name: 'lower',
    label: 'Lower end',
    symbol: 'a',
    help: `The lower end of the interval ${use}.`,
    kind: 'real',
    optional: true,
  },
  {
    name: 'upper',
    label: 'Upper end',
    symbol: 'b',
    help: `The upper end of the interval ${use}.`,
    kind: 'real',
    optional: true,
  },
];

export const TOOLS: Record<ToolName, ToolDescription> = {
  'generalised-gauss': {
    label: 'Generalised Gaussian rule',
    summary: 'Find the generalised Gaussian rule of a Chebyshev system, and prove a weight positive.',
    fields: [
      ...SYSTEM_FIELDS,
      TRANSLATED_KERNEL,
      {
        name: 'measure',
        label: 'Measure',
        help: 'Uniform or a density, on an interval; written as in an experiment.',
        kind: 'json',
        default: { type: 'uniform', lower: [0], upper: [1] },
      },
      {
        name: 'n',
        label: 'Nodes',
        symbol: 'n',
        help: 'The number of nodes, which integrate twice as many functions.',
        kind: 'integer',
        least: 1,
        most: MOST_FUNCTIONS / 2,
        slider: { from: 1, to: 12 },
      },
      {
        name: 'index',
        label: 'Weight to prove',
        symbol: 'i',
        help: 'The weight to prove positive, from 1; a middle one by default.',
        kind: 'integer',
        least: 1,
        optional: true,
      },
      DIGITS,
    ],
  },
  hermite: {
    label: 'Hermite interpolant',
    summary: 'Interpolate values and derivatives in a Chebyshev system.',
    fields: [
      ...SYSTEM_FIELDS,
      TRANSLATED_KERNEL,
      { name: 'points', label: 'Points', help: 'Repeat a point to match the next derivative there.', kind: 'reals' },
      {
        name: 'function',
        label: 'Function',
        symbol: 'f(x)',
        help: 'A formula in x to interpolate.',
        kind: 'formula',
        optional: true,
      },
      {
        name: 'values',
        label: 'Values',
        help: 'In place of the function: one value or derivative for each entry of the points.',
        kind: 'reals',
        optional: true,
      },
      ...interval('that is drawn, by default that of the points'),
      DIGITS,
    ],
  },
  'total-positivity': {
    label: 'Total positivity',
    summary: "Give the determinant's sign and the rank of a kernel's matrix between two sets of points.",
    fields: [
      kernelField('The kernel, written as in an experiment.', false),
      {
        name: 'x',
        label: 'Points X',
        help: 'A repeated point gives the next derivative. Leave out X and Y to search.',
        kind: 'reals',
        optional: true,
      },
      { name: 'y', label: 'Points Y', help: 'As many points as in X.', kind: 'reals', optional: true },
      {
        name: 'n',
        label: 'Size',
        symbol: 'n',
        help: 'The size of the searched matrices.',
        kind: 'integer',
        least: 1,
        most: MOST_PROBED,
        default: 3,
        slider: { from: 1, to: 10 },
      },
      ...interval('that is searched, by default [0, 1]'),
      {
        name: 'trials',
        label: 'Trials',
        help: 'How many matrices are searched.',
        kind: 'integer',
        least: 1,
        most: 10_000,
        default: 100,
      },
      { name: 'seed', label: 'Seed', help: 'The seed of the search.', kind: 'integer', least: 0, default: 0 },
      DIGITS,
    ],
  },
};
