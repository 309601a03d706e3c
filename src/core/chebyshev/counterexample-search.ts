/** Looks for ascending X and Y whose matrix K_{Y,X} is singular or has a negative determinant. */
import type { Kernel } from '../kernels/types';
import { range } from '../numerics/vectors';
import { randomStream } from '../random';
import { probeMatrix } from './total-positivity';

export interface SearchSettings {
  n: number;
  lower: number;
  upper: number;
  trials: number;
  seed: number;
}

export interface Findings {
  counts: { positive: number; singular: number; negative: number };
  /** The first negative case, else the first singular one, else the nearest to singular. */
  x: number[];
  y: number[];
}

/** The parts of the interval that X and Y are drawn from, in turn: apart, mixed, overlapping, nested and crowded. */
const LAYOUTS = [
  [0, 0.5, 0.5, 1],
  [0, 1, 0, 1],
  [0, 0.7, 0.3, 1],
  [0.35, 0.65, 0, 1],
  [0.45, 0.55, 0.45, 0.55],
];
/** Points lie on a grid of about this many places, so that they are short to write down. */
const PLACES = 2000;

export async function searchCounterexample(
  kernel: Kernel,
  { n, lower, upper, trials, seed }: SearchSettings,
): Promise<Findings> {
  const grain = 10 ** Math.floor(Math.log10((upper - lower) / PLACES));
  const first = Math.floor(lower / grain) + 1;
  const places = Math.ceil(upper / grain) - first;
  const counts = { positive: 0, singular: 0, negative: 0 };
  let witness = { x: [] as number[], y: [] as number[], interest: -Infinity };
  for (const trial of range(trials)) {
    const stream = randomStream('total-positivity', seed, trial);
    const layout = LAYOUTS[trial % LAYOUTS.length].map((share) => Math.floor(share * places));
    const [x, y] = [0, 2].map((at) => {
      const chosen = new Set<number>();
      while (chosen.size < n) chosen.add(first + layout[at] + stream.below(layout[at + 1] - layout[at]));
      return [...chosen].sort((left, right) => left - right).map((place) => Number((place * grain).toPrecision(15)));
    });
    const { sign, cancellation } = await probeMatrix(kernel, x, y, 1);
    counts[sign > 0 ? 'positive' : sign < 0 ? 'negative' : 'singular']++;
    const interest = sign > 0 ? cancellation : sign < 0 ? Infinity : Number.MAX_VALUE;
    if (interest > witness.interest) witness = { x, y, interest };
  }
  return { counts, x: witness.x, y: witness.y };
}
