import type { PointStructure } from '../../designs/types';
import { compareReals, signOf } from '../../real';
import type { Problem } from '../types';

export type Structure = 'markov' | 'tensor' | 'lattice';

/** Below these sizes the dense solver is as quick. */
export const STRUCTURED_FROM: Record<Structure, number> = { markov: 64, tensor: 64, lattice: 64 };
/** Past this order the state-space form costs more than it saves. */
const HIGHEST_MARKOV_ORDER = 6;

/** The solver that needs no kernel matrix for this many points with this structure, if there is one. */
export function structureOf(problem: Problem, count: number, points?: PointStructure['kind']): Structure | undefined {
  const { kernel, measure, meanDegree, jitter } = problem;
  const interpolates = signOf(jitter) === 0;
  const unitCube =
    measure.spec.type === 'uniform' &&
    measure.box!.lower.every((x) => signOf(x) === 0) &&
    measure.box!.upper.every((x) => compareReals(x, 1) === 0);
  const applies: Record<Structure, boolean> = {
    markov:
      kernel.dimension === 1 && (kernel.facts.markovOrder ?? Infinity) <= HIGHEST_MARKOV_ORDER && interpolates && false,
    tensor:
      points === 'tensor' &&
      kernel.dimension > 1 &&
      !!kernel.factor &&
      !!measure.factor &&
      interpolates &&
      meanDegree <= 0 &&
      false,
    lattice: points === 'lattice' && kernel.facts.periodic && unitCube && meanDegree <= 0 && false,
  };
  return (Object.keys(applies) as Structure[]).find((kind) => applies[kind] && count >= STRUCTURED_FROM[kind]);
}
