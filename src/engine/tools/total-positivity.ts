/** Whether K_{Y,X} is regular with a positive determinant, as it is for every X and Y under a totally positive kernel. */
import { searchCounterexample, type Findings } from '../../core/chebyshev/counterexample-search';
import { repeatCounts, requireInDomain, requireOrder } from '../../core/chebyshev/systems';
import { probeMatrix, type Probe } from '../../core/chebyshev/total-positivity';
import type { Spec } from '../../core/fields';
import type { Kernel } from '../../core/kernels/types';
import { createMeasure } from '../../core/measures';
import { InputError, type Notice } from '../../core/messages';
import { compareReals, type Real } from '../../core/real';
import { MOST_PROBED, type ProbeResult } from '../../shared/chebyshev';
import type { Panel } from '../../shared/figures/figure';
import { math, typeset } from '../../shared/figures/label';
import { formatReal } from '../../shared/format';
import { curve, gridThrough, ZERO_LINE } from './drawing';
import { intervalOf, lineKernelOf, readInput } from './input';

interface Input {
  kernel: Spec;
  x?: Real[];
  y?: Real[];
  n: number;
  lower?: Real;
  upper?: Real;
  trials: number;
  seed: number;
  digits: number;
}

function search(kernel: Kernel, input: Input): Promise<Findings> {
  const [lower, upper] = intervalOf(input.lower ?? 0, input.upper ?? 1);
  // The points lie strictly inside, so an end may touch the edge of the domain.
  const margin = (upper - lower) * 1e-6;
  requireInDomain(kernel, [lower + margin], 'lower');
  requireInDomain(kernel, [upper - margin], 'upper');
  kernel.checkMeasure?.(createMeasure({ type: 'uniform', lower: [lower + margin], upper: [upper - margin] }));
  return searchCounterexample(kernel, { ...input, lower, upper });
}

function givenPoints(kernel: Kernel, { x, y }: Input, notices: Notice[]): { x: Real[]; y: Real[] } {
  if (!x || !y) throw new InputError(x ? 'y' : 'x', `is missing; give both x and y, or neither to search`);
  if (x.length === 0 || x.length > MOST_PROBED) throw new InputError('x', `must have from 1 to ${MOST_PROBED} entries`);
  if (y.length !== x.length) throw new InputError('y', `must have ${x.length} entries, as x has`);
  const ascending = (points: Real[], name: string): Real[] => {
    const sorted = points.toSorted(compareReals);
    requireInDomain(kernel, points, name);
    requireOrder(kernel, Math.max(...repeatCounts(points)), name);
    if (!points.every((point) => Number.isFinite(Number(point)))) throw new InputError(name, 'must be below 1e308');
    if (sorted.some((point, index) => point !== points[index])) {
      notices.push({
        code: 'sorted',
        message: `The points of ${name} were put in ascending order, as total positivity has them.`,
      });
    }
    return sorted;
  };
  kernel.checkMeasure?.(createMeasure({ type: 'empirical', samples: [...x, ...y].map((point) => [point]) }));
  return { x: ascending(x, 'x'), y: ascending(y, 'y') };
}

function findingOf({ rank, sign, determinant }: Probe, n: number, digits: number, counts?: Findings['counts']): string {
  const matrix =
    sign === 0
      ? `is singular, with rank ${rank} of ${n}`
      : `has full rank ${n} and the ${sign > 0 ? 'positive' : 'negative'} determinant ${formatReal(determinant, digits)}`;
  const verdict = sign > 0 ? '' : ' So the kernel is not totally positive.';
  if (!counts) return `The matrix ${matrix}.${verdict}`;
  const { positive, singular, negative } = counts;
  if (sign > 0) return `All ${positive} matrices have a positive determinant. The nearest to singular ${matrix}.`;
  return `Of ${positive + singular + negative} matrices, ${singular} are singular and ${negative} have a negative determinant. This one ${matrix}.${verdict}`;
}

function panelOf(grid: number[], { combination, sign }: Probe, x: Real[], y: Real[]): Panel {
  const heights = y.map((point) => combination[grid.indexOf(Number(point))] ?? 0);
  return {
    title: typeset(
      `A combination of the translates at $X$ that vanishes on ${sign ? 'all but one point' : 'all'} of $Y$`,
    ),
    x: { label: math('y') },
    y: { label: math('\\sum_i \\alpha_i\\,k(y, x_i)') },
    marks: [
      ZERO_LINE,
      { ...curve(grid, combination), colour: 0 },
      {
        type: 'points',
        x: x.map(Number),
        y: x.map(() => 0),
        edge: 'bottom',
        shape: 'triangle',
        colour: 1,
        label: math('X'),
      },
      { type: 'points', x: y.map(Number), y: heights, colour: 'ink', label: math('Y') },
    ],
  };
}

export async function totalPositivity(given: unknown): Promise<ProbeResult> {
  const input = readInput<Input>('total-positivity', given);
  const { digits } = input;
  const kernel = lineKernelOf(input.kernel);
  const notices: Notice[] = [];
  const chosen: { x: Real[]; y: Real[]; counts?: Findings['counts'] } =
    input.x || input.y ? givenPoints(kernel, input, notices) : await search(kernel, input);
  const { x, y, counts } = chosen;
  const all = [...x, ...y].map(Number);
  const grid = gridThrough(Math.min(...all), Math.max(...all), all);
  const probe = await probeMatrix(kernel, x, y, digits, grid);
  const { rank, sign, determinant, pivots, bits, isExact } = probe;
  if (sign === 0 && !isExact) {
    notices.push({
      code: 'zero-to-precision',
      message: `The determinant cannot be told from zero at ${bits} bits, and is given as 0.`,
    });
  }
  return {
    finding: findingOf(probe, x.length, digits, counts),
    holds: sign > 0,
    x,
    y,
    rank,
    sign,
    determinant,
    counts,
    digits,
    bits,
    notices,
    table: {
      columns: [
        { name: 'i', tex: 'i', kind: 'number', key: true },
        { name: 'x', tex: 'x_i', kind: 'number' },
        { name: 'y', tex: 'y_i', kind: 'number' },
        { name: 'pivot', kind: 'number', computed: true },
      ],
      rows: x.map((point, index) => [index + 1, point, y[index], pivots[index] ?? 0]),
      digits: x.map(() => digits),
    },
    panels: [panelOf(grid, probe, x, y)],
  };
}
