/**
 * A generating vector for a rank-1 lattice, component by component (Sloan and Reztsov), for the worst-case error in
 * the Korobov space of order 1 with weights 1/j². Saved experiments depend on its output, so the constants stay.
 */
import { randomStream } from '../random';

/** Products that the exact criterion may spend in all. Beyond it, a cheap criterion makes a shortlist. */
const EXACT_BUDGET = 4e7;
const SCREENING_BUDGET = 100_000;
const SCREENED_AXES = 8;

/** Euclid on (n, z): the greatest common divisor, z⁻¹ mod n, and the squared partial quotients of z/n, summed. */
function euclid(n: number, z: number): { divisor: number; inverse: number; roughness: number } {
  let [divisor, remainder, inverse, next, roughness] = [n, z, 0, 1, 0];
  while (remainder > 0) {
    const quotient = Math.floor(divisor / remainder);
    [divisor, remainder] = [remainder, divisor - quotient * remainder];
    [inverse, next] = [next, inverse - quotient * next];
    roughness += quotient * quotient;
  }
  return { divisor, inverse: (inverse + n) % n, roughness };
}

/** The best of a sample of candidates by their two-dimensional projections, good when partial quotients are small. */
function shortlist(n: number, chosen: readonly number[], poolSize: number, size: number): number[] {
  const half = Math.floor(n / 2);
  const stream = randomStream('lattice-generator', n, chosen.length);
  const pool = Array.from(
    { length: Math.min(half, poolSize) },
    (_, index) => 1 + (half <= poolSize ? index : stream.below(half)),
  );
  const units = [...new Set(pool)].filter((z) => euclid(n, z).divisor === 1);
  const unused = units.filter((z) => !chosen.includes(z));
  const inverses = chosen.slice(0, SCREENED_AXES).map((z) => euclid(n, z).inverse);
  const roughness = (z: number): number =>
    inverses.reduce(
      (sum, inverse, axis) => sum + euclid(n, (z * inverse) % n).roughness / ((axis + 1) * (axis + 1)),
      0,
    );
  return (unused.length > 0 ? unused : units)
    .map((z) => ({ z, roughness: roughness(z) }))
    .sort((left, right) => left.roughness - right.roughness)
    .slice(0, size)
    .map(({ z }) => z);
}

/** 2π²B₂(t). */
const korobov = (t: number): number => 2 * Math.PI * Math.PI * (t * (t - 1) + 1 / 6);

/** The part of the squared error that depends on the next component z. Points i and n − i count alike. */
function errorWith(n: number, products: Float64Array, z: number): number {
  let sum = 0;
  for (let index = 1, residue = z; 2 * index < n; index++) {
    sum += products[index] * korobov(residue / n);
    residue += residue + z < n ? z : z - n;
  }
  return sum;
}

export function findGenerator(n: number, dimension: number): number[] {
  const poolSize = Math.min(4096, Math.max(32, Math.floor(SCREENING_BUDGET / dimension)));
  const size = Math.max(2, Math.floor((2 * EXACT_BUDGET) / (n * dimension)));
  const products = new Float64Array(Math.ceil(n / 2)).fill(1);
  const generator = [1];
  for (let axis = 1; axis < dimension; axis++) {
    const last = generator[axis - 1];
    for (let index = 0; index < products.length; index++) {
      products[index] *= 1 + korobov(((index * last) % n) / n) / (axis * axis);
    }
    let best = { z: 1, error: Infinity };
    for (const z of shortlist(n, generator, poolSize, size)) {
      const error = errorWith(n, products, z);
      if (error < best.error) best = { z, error };
    }
    generator.push(best.z);
  }
  return generator;
}
