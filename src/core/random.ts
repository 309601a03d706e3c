/**
 * Seeded random numbers: xoshiro128** (Blackman and Vigna), with its state hashed from a list of keys.
 * Saved experiments depend on every bit of this file's output, so the algorithm never changes.
 */

export interface RandomStream {
  /** 32 random bits, unsigned. */
  word(): number;
  /** In the open interval (0, 1), an odd multiple of 2⁻⁵³. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** An integer from 0 to count − 1. */
  below(count: number): number;
  /** The integers from 0 to count − 1, shuffled. */
  permutation(count: number): Int32Array;
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3's finaliser: a bijection in which every input bit reaches every output bit. */
function mixBits(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function hashKeys(keys: readonly (number | string)[]): Int32Array {
  const state = Int32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344);
  const text = JSON.stringify(keys);
  for (let index = 0; index < text.length; index++) {
    state[0] ^= text.charCodeAt(index);
    for (let lane = 0; lane < 4; lane++) state[lane] = mixBits(state[lane] + state[(lane + 3) % 4] + 0x9e3779b9);
  }
  return state;
}

/** Equal keys give the same stream, and different keys independent ones. */
export function randomStream(...keys: (number | string)[]): RandomStream {
  const state = hashKeys(keys);

  function word(): number {
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  const uniform = (): number => ((word() >>> 6) * 2 ** 26 + (word() >>> 6) + 0.5) / 2 ** 52;
  const below = (count: number): number => Math.floor(uniform() * count);

  /** Marsaglia's polar method. */
  function normal(): number {
    for (;;) {
      const [u, v] = [2 * uniform() - 1, 2 * uniform() - 1];
      const squaredRadius = u * u + v * v;
      if (squaredRadius < 1) return u * Math.sqrt((-2 * Math.log(squaredRadius)) / squaredRadius);
    }
  }

  function permutation(count: number): Int32Array {
    const order = new Int32Array(count);
    for (let index = 1; index < count; index++) {
      const other = below(index + 1);
      order[index] = order[other];
      order[other] = index;
    }
    return order;
  }

  return { word, uniform, normal, below, permutation };
}
