/**
 * A Markov process of order m as a linear SDE in s = (f, f′, …, f⁽ᵐ⁻¹⁾), in units where its rate is 1, with the
 * integral ∫ f dν as one more component. Across a piece of the line, s becomes Φs plus noise of covariance Q.
 */
import type { Arithmetic, Operand, Reals } from '../../arithmetic/types';
import { maternRate } from '../../kernels/matern-half-integer';
import type { Kernel } from '../../kernels/types';
import { binomial, factorial, quotient } from '../../numerics/constants';
import { sumOver } from '../../numerics/vectors';
import type { Real } from '../../real';
import { keepBlocks, mapBlocks, plus, tabulateBlocks, times, transposed, type Blocks } from './blocks';

/** Φ and Q, both of size m + 1. */
export type Transition = [Blocks, Blocks];

export interface Process {
  order: number;
  /** Units of the SDE for each unit of x. */
  rate: Operand;
  /** f⁽ᵐ⁾ = −Σ damping[j]·f⁽ʲ⁾ + white noise of this intensity. */
  damping: number[];
  intensity: Reals;
  /** The covariance of s where the line begins. */
  prior: Blocks;
}

/** Brownian motion starts with variance 1: the caller either observes the origin or has a constant mean. */
export function processOf(a: Arithmetic, kernel: Kernel, pinnedAtOrigin: boolean): Process {
  const m = kernel.facts.markovOrder!;
  if (!kernel.facts.stationary)
    return { order: 1, rate: 1, damping: [0], intensity: a.constant(1), prior: [[a.constant(pinnedAtOrigin ? 0 : 1)]] };

  // The spectral moments: Var f⁽ᵏ⁾ = ∏ᵢ (2i − 1)/(2m − 1 − 2i).
  const moments = [a.constant(1)];
  for (let k = 1; k < m; k++) moments.push(a.div(a.mul(moments[k - 1], 2 * k - 1), 2 * m - 1 - 2 * k));
  const lengthscale = [kernel.spec.lengthscale].flat()[0] as Real;
  return {
    order: m,
    rate: maternRate(m - 0.5, lengthscale)(a),
    damping: Array.from({ length: m }, (_, j) => binomial(m, j)),
    intensity: a.constant(quotient(a, 2n ** BigInt(2 * m - 1) * factorial(m - 1) ** 2n, factorial(2 * m - 2))),
    prior: tabulateBlocks(m, m, (i, j) =>
      (i + j) % 2 ? a.constant(0) : a.mul(moments[(i + j) / 2], (-1) ** ((i - j) / 2)),
    ),
  };
}

/** The transition that forgets s and draws it from the prior. */
export function beginning(a: Arithmetic, { order, prior }: Process): Transition {
  return [
    tabulateBlocks(order + 1, order + 1, (i, j) => a.constant(Number(i === order && j === order))),
    tabulateBlocks(order + 1, order + 1, (i, j) => prior[i]?.[j] ?? a.constant(0)),
  ];
}

export function followedBy(a: Arithmetic, [firstMap, firstNoise]: Transition, [map, noise]: Transition): Transition {
  return keepBlocks(a, () => [
    times(a, map, firstMap),
    plus(a, times(a, times(a, map, firstNoise), transposed(map)), noise),
  ]) as Transition;
}

/**
 * The Taylor coefficients of Φ′ = FΦ and Q′ = FQ + QFᵀ + noise, where F's last row holds the density, whose own
 * coefficients are given; those that are missing are zero.
 */
export function transitionSeries(
  a: Arithmetic,
  { order: m, damping, intensity }: Process,
  density: Reals[],
  terms: number,
): Transition[] {
  const series: Transition[] = [
    [
      tabulateBlocks(m + 1, m + 1, (i, j) => a.constant(Number(i === j))),
      tabulateBlocks(m + 1, m + 1, () => a.constant(0)),
    ],
  ];
  const drift = (part: 0 | 1, k: number): Blocks =>
    tabulateBlocks(m + 1, m + 1, (i, j) => {
      if (i < m - 1) return series[k][part][i + 1][j];
      if (i < m) return sumOver(a, m, (l) => a.mul(series[k][part][l][j], -damping[l]));
      return sumOver(a, Math.min(k + 1, density.length), (l) => a.mul(density[l], series[k - l][part][0][j]));
    });
  for (let k = 0; k + 1 < terms; k++) {
    const next = keepBlocks(a, () => {
      const half = drift(1, k);
      const noise = plus(a, half, transposed(half));
      if (k === 0) noise[m - 1][m - 1] = intensity;
      return [drift(0, k), noise].map((part) => mapBlocks(part, (value) => a.div(value, k + 1)));
    });
    series.push(next as Transition);
  }
  return series;
}

/** Sums the first `terms` of the series at these lengths. Q is symmetric, so half of it serves. */
export function sumSeries(a: Arithmetic, series: Transition[], terms: number, lengths: Reals): Transition {
  function entry(part: 0 | 1, i: number, j: number): Reals {
    const coefficients = series.slice(0, terms).map((term) => term[part][i][j]);
    const vanishes = (coefficient: Reals): boolean =>
      coefficient.length === 1 && a.log2Abs(coefficient)[0] === -Infinity;
    const highest = Math.max(
      coefficients.findLastIndex((coefficient) => !vanishes(coefficient)),
      0,
    );
    return a.keep(() => {
      let sum = a.add(a.zeros(lengths.length), coefficients[highest]);
      for (const coefficient of coefficients.slice(0, highest).reverse()) {
        sum = vanishes(coefficient) ? a.mul(sum, lengths) : a.add(a.mul(sum, lengths), coefficient);
      }
      return sum;
    });
  }
  const size = series[0][0].length;
  const lower = Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, (_, j) => entry(1, i, j)));
  return [
    tabulateBlocks(size, size, (i, j) => entry(0, i, j)),
    tabulateBlocks(size, size, (i, j) => (j > i ? a.add(lower[j][i], 0) : lower[i][j])),
  ];
}
