/**
 * The mean of a stationary product kernel against a correlated Gaussian, as a sum over a grid. With Σ = D + R and D
 * diagonal, the mean at x is ∫ ∏ mⱼ(tⱼ) dN(t; x − μ, R), where mⱼ is the mean of axis j against N(0, Dⱼ). The mⱼ are
 * entire whatever the kernel's kinks, so the trapezoid rule converges like exp(−1/h²), and one table of each serves
 * all points.
 */
import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import { memoised, powersOfTwo } from '../numerics/constants';
import { choleskyRows } from '../numerics/definite';
import { choleskyColumns } from '../numerics/quadratic-form';
import { byCases, element, largest, range } from '../numerics/vectors';
import type { Real } from '../real';
import type { Embedding } from './types';

/** The trapezoid rule's own error is this many bits below rounding, where that of the tables covers it. */
const GUARD_BITS = 8;
/** Binary64, in which the grid is laid out, cannot be trusted with a smaller share of the variances in D. */
const LEAST_SHARE = 1e-9;
const TABLE_BLOCK = 32;
const NODES_AT_ONCE = 16_384;
/** Rows whose widths round up to the same multiple of this are summed together. */
const WIDTH_STEP = 8;

export interface SmoothedGrid {
  /** About how many nodes the mean at each x − μ takes. */
  nodes(a: Elementwise, offsets: Columns): Float64Array;
  /** The mean at each x − μ, followed by its partial derivatives if they are wanted. */
  evaluate(a: Elementwise, offsets: Columns, withGradient: boolean): Reals[];
}

/** A lower bound, within 5 %, on the least eigenvalue of the correlation matrix. */
function leastCorrelation(covariance: number[][]): number {
  let shift = 1;
  while (shift > Number.EPSILON && !choleskyRows(covariance, -shift).ok) shift *= 0.95;
  return shift;
}

type Table = (a: Elementwise, order: number, multiples: Float64Array) => Reals;

/** An even function, and its slope, at whole multiples of a step. Each block is computed when it is first read. */
function tableOf(line: Embedding, step: (bits: number) => number): Table {
  const blocks: ((a: Elementwise) => Reals)[][] = [[], []];
  const compute = (a: Elementwise, order: number, block: number): Reals => {
    const t = a.mul(a.from(range(TABLE_BLOCK).map((index) => block * TABLE_BLOCK + index)), step(a.bits));
    return order ? line.meanGradient(a, [t]).gradient[0] : line.mean(a, [t]);
  };
  return (a, order, multiples) => {
    const places = new Int32Array(multiples.length);
    let last = 0;
    for (let i = 0; i < places.length; i++) last = Math.max(last, (places[i] = Math.abs(multiples[i])));
    const known = range(Math.floor(last / TABLE_BLOCK) + 1).map((block) =>
      (blocks[order][block] ??= memoised((b) => compute(b, order, block)))(a),
    );
    const values = a.gather(a.concat(known), places);
    return order ? a.mul(values, a.sign(a.from(multiples))) : values;
  };
}

/** The measure's covariance is `copies` times the one given. `lineOf` embeds one axis against N(0, variance). */
export function smoothedGrid(
  covariance: Real[][],
  copies: number,
  lineOf: (axis: number, variance: number) => Embedding,
): SmoothedGrid {
  const dimension = covariance.length;
  const rough = covariance.map((row) => row.map((entry) => copies * Number(entry)));
  const share = leastCorrelation(rough) / 2;
  const smoothing = rough.map((row, axis) => share * row[axis]);
  // Each Gaussian in the integrand has a variance of at least Dⱼ/2, and so an error of exp(−π²Dⱼ/h²).
  const steps = smoothing.map(
    (variance) => (bits: number) => Math.PI * Math.sqrt(variance / ((bits + GUARD_BITS) * Math.LN2)),
  );
  const tables = steps.map((step, axis) => tableOf(lineOf(axis, smoothing[axis]), step));
  const [whole, rest] = [0, -share].map((shift) => choleskyRows(rough, shift).rows);
  const logSpread = whole.reduce((sum, row, axis) => sum + Math.log(row[axis] ** 2 / smoothing[axis]) / 2, 0);

  /** Chernoff's bound on log P(χ² > r²). */
  const logTail = (squared: number): number => (dimension * (1 + Math.log(squared / dimension)) - squared) / 2;

  /** The sum goes out to r standard deviations, since the mean is at least exp(−uᵀΣ⁻¹u/2 − logSpread)·∏ mⱼ(0) for k ≥ 0. */
  function squaredRadii(a: Elementwise, offsets: Columns): Float64Array {
    const whitened = offsets.map((axis) => a.toNumbers(axis));
    return new Float64Array(whitened[0].length).map((_, point) => {
      let squared = 2 * (a.bits * Math.LN2 + logSpread);
      whole.forEach((row, j) => {
        for (let k = 0; k < j; k++) whitened[j][point] -= row[k] * whitened[k][point];
        squared += (whitened[j][point] /= row[j]) ** 2;
      });
      return squared + dimension * (1 + Math.log((2 * squared) / dimension));
    });
  }

  /** Sums over the axes from this one on. `room` is what the earlier axes have left of r². */
  function sumFrom(
    a: Elementwise,
    axis: number,
    columns: Reals[],
    centres: Columns,
    room: Reals,
    withGradient: boolean,
  ): Reals[] {
    const step = steps[axis](a.bits);
    const deviation = element(a, columns[axis], 0);
    const scale = a.div(step, a.mul(deviation, a.sqrt(a.mul(a.pi(), 2))));

    function sumRows(width: number, centres: Columns, room: Reals): Reals[] {
      const rough = a.toNumbers(centres[0]);
      const [owners, multiples] = [new Int32Array(rough.length * width), new Float64Array(rough.length * width)];
      for (let owner = 0, node = 0; owner < rough.length; owner++) {
        const first = Math.ceil(rough[owner] / step) - width / 2;
        owners.fill(owner, node, node + width);
        for (let k = 0; k < width; k++) multiples[node++] = first + k;
      }
      const z = a.div(a.sub(a.mul(a.from(multiples), step), a.gather(centres[0], owners)), deviation);
      const squared = a.square(z);
      const density = a.exp(a.mul(squared, -0.5));
      let terms = range(withGradient ? 2 : 1).map((order) => a.mul(density, tables[axis](a, order, multiples)));
      if (axis + 1 < dimension) {
        const moved = centres
          .slice(1)
          .map((centre, j) => a.add(a.gather(centre, owners), a.mul(z, element(a, columns[axis], j + 1))));
        const left = a.sub(a.gather(room, owners), squared);
        const [inner, ...partials] = sumFrom(a, axis + 1, columns, moved, left, withGradient);
        terms = [...terms.map((term) => a.mul(term, inner)), ...partials.map((partial) => a.mul(partial, terms[0]))];
      }
      return terms.map((term) => a.mul(a.sumRows(term, width), scale));
    }

    const widths = a.toNumbers(room).map((left) => {
      const width = (2 * Math.sqrt(Math.max(left, 0)) * rest[axis][axis]) / step + 1;
      return WIDTH_STEP * Math.ceil(width / WIDTH_STEP);
    });
    const [widest, counts] = [largest(widths) + 1, new Map<number, number>()];
    const batches = widths.map((width) => {
      const nodes = counts.get(width) ?? 0;
      counts.set(width, nodes + width);
      return width + widest * Math.floor(nodes / NODES_AT_ONCE);
    });
    return byCases(a, batches, (batch, pick) => a.keep(() => sumRows(batch % widest, centres.map(pick), pick(room))));
  }

  return {
    nodes: (a, offsets) =>
      squaredRadii(a, offsets).map(
        (squared) =>
          // A ball fills about 0.8, 0.5 and 0.3 of its cube in two, three and four dimensions.
          rest.reduce(
            (count, row, axis) => (count * 1.4 * Math.sqrt(squared) * row[axis]) / steps[axis](a.bits),
            share > LEAST_SHARE ? 1.5 : Infinity,
          ) || Infinity,
      ),
    evaluate: (a, offsets, withGradient) =>
      a.keep(() => {
        const columns = choleskyColumns(a, dimension, (j) => {
          const diagonal = range(dimension - j).map((below) => (below ? 0 : smoothing[j]));
          return a.sub(a.mul(a.from(covariance[j].slice(j)), copies), a.from(diagonal));
        });
        const radii = squaredRadii(a, offsets);
        const [value, ...gradient] = sumFrom(a, 0, columns, offsets, a.from(radii), withGradient);
        // A positive-definite mⱼ is largest at 0.
        const peak = tables.map((table) => table(a, 0, Float64Array.of(0))).reduce((x, y) => a.mul(x, y));
        const beyond = powersOfTwo(
          a,
          Array.from(radii, (squared) => logTail(squared) / Math.LN2),
        );
        return [a.uncertain(value, a.mul(peak, beyond)), ...gradient];
      }),
  };
}
