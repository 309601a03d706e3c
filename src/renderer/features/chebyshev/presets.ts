import type { ToolName } from '../../../shared/chebyshev';

export type ToolInput = Record<string, unknown>;

export interface Preset {
  label: string;
  input: ToolInput;
}

const UNIT = { type: 'uniform', lower: [0], upper: [1] };
const GAUSSIAN = { type: 'gaussian', lengthscale: 0.5 };
const matern = (smoothness: number): ToolInput => ({ type: 'matern', smoothness, lengthscale: 1 });

/** The first of each tool is what it opens with. */
export const PRESETS: Record<ToolName, Preset[]> = {
  'generalised-gauss': [
    { label: 'Figure 1: eˣxⁱ', input: { system: 'exponential', measure: UNIT, n: 4 } },
    { label: 'Gauss–Legendre', input: { system: 'polynomials', measure: { ...UNIT, lower: [-1] }, n: 5 } },
    { label: 'Gaussian translates', input: { system: 'translates', kernel: GAUSSIAN, measure: UNIT, n: 4 } },
    { label: 'Half powers of x', input: { system: 'formulas', formulas: ['x^(i/2)'], measure: UNIT, n: 4 } },
    {
      label: 'A density of your own',
      input: { system: 'polynomials', measure: { ...UNIT, type: 'density', formula: 'x * (1 - x)^2' }, n: 4 },
    },
  ],
  hermite: [
    {
      label: "Runge's function",
      input: {
        system: 'polynomials',
        points: [-1, -0.6, -0.6, -0.2, 0.2, 0.6, 0.6, 1],
        function: '1 / (1 + 25 * x^2)',
      },
    },
    {
      label: 'Values and slopes in eˣxⁱ',
      input: { system: 'exponential', points: [0, 1, 1, 2, 3, 3], values: [0, 0, 0, 1, 0, 0] },
    },
    {
      label: 'Gaussian translates',
      input: {
        system: 'translates',
        kernel: GAUSSIAN,
        points: [0, 0, 1, 1, 2, 2],
        centres: [0, 0, 1, 1, 2, 2],
        function: 'sin(3 * x)',
      },
    },
  ],
  'total-positivity': [
    { label: 'Section 4.5: Matérn 1/2', input: { kernel: matern(0.5), x: [0.1, 0.3], y: [0.6, 0.8] } },
    { label: 'Section 4.5: Matérn 3/2, searched', input: { kernel: matern(1.5), n: 3 } },
    { label: 'Section 4.5: Matérn 5/2, searched', input: { kernel: matern(2.5), n: 4 } },
    { label: 'Gaussian, searched', input: { kernel: GAUSSIAN, n: 6 } },
    { label: 'Hardy, searched', input: { kernel: { type: 'hardy', radius: 1.25 }, n: 6, lower: -1, upper: 1 } },
    { label: 'Wendland, searched', input: { kernel: { type: 'wendland', order: 1, lengthscale: 1 }, n: 3 } },
  ],
};

/** The paper's idea behind each tool, with TeX between dollar signs. */
export const EXPLANATIONS: Record<ToolName, string> = {
  'generalised-gauss':
    '$n$ nodes can integrate the $2n$ functions of a Chebyshev system exactly. Their combination $F_i$ that is 1 at $x_i$ and has double zeros at the other nodes cannot change sign, so $w_i = \\int F_i\\,\\mathrm{d}\\nu > 0$.',
  hermite:
    'In a Chebyshev system of $m$ functions, any $m$ values and successive derivatives have exactly one interpolant.',
  'total-positivity':
    'Under a totally positive kernel, $K_{Y,X} = [k(y_j, x_i)]$ has a positive determinant for all ascending $X$ and $Y$. One singular matrix rules that out.',
};

const SEARCH_FIELDS = ['n', 'lower', 'upper', 'trials', 'seed'];

/** Whether a field plays a part, given the rest of the input. */
export function applies(tool: ToolName, name: string, input: ToolInput): boolean {
  if (tool === 'total-positivity')
    return !SEARCH_FIELDS.includes(name) || (input.x === undefined && input.y === undefined);
  if (name === 'kernel' || name === 'centres') return input.system === 'translates';
  return name !== 'formulas' || input.system === 'formulas';
}

/** What a field starts from when a choice of system brings it in. */
export const STARTS: ToolInput = { kernel: GAUSSIAN, formulas: ['exp(i * x)'] };
