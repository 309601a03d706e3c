/** A Hermite interpolant in a system of functions. */
import { double } from '../../core/arithmetic';
import { derivativeOf } from '../../core/arithmetic/dual';
import type { Elementwise, Reals } from '../../core/arithmetic/types';
import { MOST_FUNCTIONS, type SystemSpec } from '../../core/chebyshev/fields';
import { combination, hermiteCoefficients } from '../../core/chebyshev/hermite';
import { precisionLimit, settle } from '../../core/chebyshev/settle';
import {
  createSystem,
  MOST_ORDER,
  repeatCounts,
  requireInDomain,
  type FunctionSystem,
} from '../../core/chebyshev/systems';
import type { Spec } from '../../core/fields';
import { compileFormula, type Formula } from '../../core/formula';
import { InputError } from '../../core/messages';
import { largest } from '../../core/numerics/vectors';
import type { Real } from '../../core/real';
import type { HermiteResult } from '../../shared/chebyshev';
import type { Mark } from '../../shared/figures/figure';
import { math } from '../../shared/figures/label';
import { countOf, formatReal } from '../../shared/format';
import { curve, gridThrough } from './drawing';
import { intervalOf, readInput, translatedKernel } from './input';

interface Input extends SystemSpec {
  kernel?: Spec;
  points: Real[];
  function?: string;
  values?: Real[];
  lower?: Real;
  upper?: Real;
  digits: number;
}

function targetOf({ points, function: text, values }: Input): Formula | undefined {
  if (points.length === 0 || points.length > MOST_FUNCTIONS)
    throw new InputError('points', `must have from 1 to ${MOST_FUNCTIONS} entries`);
  if (text !== undefined && values) throw new InputError('values', 'conflicts with function; give only one of them');
  if (text !== undefined) return compileFormula(text, { variables: ['x'], path: 'function' });
  if (!values) throw new InputError('function', 'is missing; give a formula in x, or values');
  if (values.length !== points.length)
    throw new InputError('values', `must have ${points.length} entries, as points has`);
  return undefined;
}

function drawnInterval({ points, lower, upper }: Input): [number, number] {
  const [least, most] = [Math.min(...points.map(Number)), Math.max(...points.map(Number))];
  const margin = most > least ? 0 : 1;
  return intervalOf(lower ?? least - margin, upper ?? most + margin);
}

/** Which elements of each vector are all finite in binary64. */
function areFinite(vectors: (a: Elementwise) => Reals[]): boolean[] {
  const a = double();
  const lists = a.scope(() => vectors(a).map((x) => a.toNumbers(x)));
  return Array.from(lists[0], (_, index) => lists.every((list) => Number.isFinite(list[index])));
}

function requireConditions(
  system: FunctionSystem,
  points: Real[],
  orders: number[],
  datum: (a: Elementwise, row: number) => Reals,
): void {
  const most = Math.min(system.smoothness, MOST_ORDER);
  points.forEach((point, row) => {
    if (orders[row] > most)
      throw new InputError(
        'points',
        `has ${point} more than ${countOf(most + 1, 'time')}, the most that this system allows`,
      );
    const what = orders[row] ? `has no finite derivative of order ${orders[row]}` : 'is not finite';
    if (!areFinite((a) => system.derivatives(a, a.constant(point), orders[row]))[0]) {
      throw new InputError('points', `a function of the system ${what} at ${point}`);
    }
    if (!areFinite((a) => [datum(a, row)])[0]) throw new InputError('function', `${what} at ${point}`);
  });
}

export async function hermite(given: unknown): Promise<HermiteResult> {
  const input = readInput<Input>('hermite', given);
  const { points, values, digits } = input;
  const [target, kernel, interval] = [targetOf(input), translatedKernel(input), drawnInterval(input)];
  const [size, orders] = [points.length, repeatCounts(points)];
  if (kernel) requireInDomain(kernel, points, 'points');
  if (kernel) requireInDomain(kernel, interval, input.lower === undefined ? 'upper' : 'lower');
  const system = createSystem(input, { size, reason: `points has ${size}`, interval, kernel, prefix: '' });
  const datum = (a: Elementwise, row: number): Reals =>
    target
      ? derivativeOf(a, a.constant(points[row]), orders[row], (d, x) => target.evaluate(d, [x]))
      : a.constant(values![row]);
  requireConditions(system, points, orders, datum);

  const whole = gridThrough(...interval, points);
  const drawable = areFinite((a) => [
    ...system.derivatives(a, a.from(whole), 0),
    ...(target ? [target.evaluate(a, [a.from(whole)])] : []),
  ]);
  const grid = whole.filter((_, index) => drawable[index]);
  const settled = await settle({
    digits,
    size,
    run(a) {
      const conditions = points.map((point, row) => ({ at: a.constant(point), order: orders[row] }));
      const data = a.concat(points.map((_, row) => datum(a, row)));
      const coefficients = hermiteCoefficients(a, system, conditions, data);
      if (!coefficients) return undefined;
      const samples = combination(a, system, coefficients, a.from(grid));
      const truths = target?.evaluate(a, [a.from(grid)]) ?? samples;
      // Beside the function's own size, so that an error of zero can settle too.
      const errors = a.concat([a.maxAbs(a.sub(samples, truths)), a.maxAbs(truths)]);
      return { coefficients, data, samples, truths, errors };
    },
  });
  if (!settled) {
    const limit = precisionLimit({ digits, size });
    throw new InputError(
      'points',
      `the conditions are singular to ${limit} bits: these functions are not a Chebyshev system on the points`,
    );
  }

  const { coefficients, data, samples, truths, errors } = settled.values;
  const largestError = target && errors[0];
  const counts = points.map((point) => largest(orders.filter((_, row) => Number(points[row]) === Number(point))));
  const markers = (label: string, withSlope: boolean): Mark[] => {
    const rows = [...points.keys()].filter((row) => orders[row] === 0 && counts[row] > 0 === withSlope);
    const [x, y] = [points, data].map((list) => rows.map((row) => Number(list[row])));
    return rows.length > 0
      ? [{ type: 'points', x, y, label, colour: 'ink', shape: withSlope ? 'diamond' : 'circle' }]
      : [];
  };
  const matched = `The interpolant matches ${countOf(size, 'condition')} at ${countOf(orders.filter((order) => order === 0).length, 'point')}.`;
  return {
    finding:
      largestError === undefined
        ? matched
        : `${matched} Its largest error on a grid of ${grid.length} points is ${formatReal(largestError, Math.min(digits, 4))}.`,
    coefficients,
    largestError,
    digits,
    bits: settled.bits,
    notices: [],
    table: {
      columns: [
        { name: 'i', tex: 'i', kind: 'number', key: true },
        { name: 'coefficient', tex: '\\alpha_i', kind: 'number', computed: true },
      ],
      rows: coefficients.map((coefficient, index) => [index, coefficient]),
      digits: coefficients.map(() => digits),
    },
    panels: [
      {
        x: { label: math('x') },
        y: {},
        marks: [
          ...(target ? [{ ...curve(grid, truths), label: math('f'), colour: 'muted', dash: 'dashed' } as const] : []),
          { ...curve(grid, samples), label: 'interpolant', colour: 0 },
          ...markers('value', false),
          ...markers('value and derivatives', true),
        ],
      },
    ],
  };
}
