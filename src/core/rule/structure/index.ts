import type { PointSet } from '../../designs/types';
import type { Question } from '../equations';
import type { Solver } from '../solution';

/** A solver that never forms the kernel matrix, where the question has the structure for one. */
export async function structuredSolver(question: Question & { points: PointSet }): Promise<Solver | undefined> {
  return question && undefined;
}
