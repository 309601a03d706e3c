/** From the places where integrands are not smooth to the panels between them. */
import type { Elementwise, Reals } from '../arithmetic/types';
import { range } from '../numerics/vectors';
import type { Panels } from './panels';

/** Places on a line, each of which belongs to one element of a vector. */
export interface Places {
  owners: number[];
  at: Reals;
}

/** Cuts within 2^MERGE roundings of each other are one cut. */
const MERGE = 8;

/** The same places for each of `count` owners. */
export function sharedPlaces(a: Elementwise, count: number, at: Reals): Places {
  const pairs = range(count * at.length);
  return {
    owners: pairs.map((pair) => Math.floor(pair / at.length)),
    at: a.gather(
      at,
      Int32Array.from(pairs, (pair) => pair % at.length),
    ),
  };
}

/** Splits [lower[i], upper[i]] at owner i's cuts. Cuts outside it are ignored; of close ones the first listed stays. */
export function panelsBetween(a: Elementwise, lower: Reals, upper: Reals, cuts: readonly Places[]): Panels {
  const count = lower.length;
  const all = a.concat([lower, upper, ...cuts.map(({ at }) => at)]);
  const leading = a.toNumbers(all);
  const trailing = a.scope(() => a.toNumbers(a.sub(all, a.from(leading))));
  const gap = (from: number, to: number): number => leading[to] - leading[from] + (trailing[to] - trailing[from]);
  const isBefore = (from: number, to: number): boolean => gap(from, to) > Math.abs(leading[to]) * 2 ** (MERGE - a.bits);

  const inside = range(count).map((): number[] => []);
  cuts
    .flatMap(({ owners }) => owners)
    .forEach((owner, index) => {
      const cut = 2 * count + index;
      if (isBefore(owner, cut) && isBefore(cut, count + owner)) inside[owner].push(cut);
    });
  const [owners, starts, stops]: number[][] = [[], [], []];
  inside.forEach((own, owner) => {
    const ends = [owner];
    for (const cut of own.sort((first, second) => gap(second, first))) {
      if (isBefore(ends.at(-1)!, cut)) ends.push(cut);
      else ends.push(Math.min(ends.pop()!, cut));
    }
    ends.forEach((start, index) => {
      owners.push(owner);
      starts.push(start);
      stops.push(ends[index + 1] ?? count + owner);
    });
  });
  return { owners, lower: a.gather(all, Int32Array.from(starts)), upper: a.gather(all, Int32Array.from(stops)) };
}
