/** How a system of functions is written down, in a design or in a tool's input. */
import type { Field } from '../fields';
import type { Real } from '../real';

export const MOST_FUNCTIONS = 80;

export interface SystemSpec {
  system: 'polynomials' | 'exponential' | 'translates' | 'formulas';
  centres?: Real[];
  formulas?: string[];
}

export const SYSTEM_FIELDS: Field[] = [
  {
    name: 'system',
    label: 'System',
    help: 'The functions: xⁱ, eˣxⁱ, translates of the kernel, or your own formulas.',
    kind: 'choice',
    options: ['polynomials', 'exponential', 'translates', 'formulas'],
    default: 'polynomials',
  },
  {
    name: 'centres',
    label: 'Centres',
    help: 'For translates; evenly spread by default. A repeated centre gives the next derivative.',
    kind: 'reals',
    optional: true,
  },
  {
    name: 'formulas',
    label: 'Formulas',
    help: 'For formulas: one in x for each function, or a single one in x and i = 0, 1, 2, …',
    kind: 'formulas',
    optional: true,
  },
];
