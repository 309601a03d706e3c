import type { Real } from '../core/real';

/** The columns of a row that come from its geometry and its extras. */
export interface AnalysisColumns {
  separation?: Real;
  fillDistance?: Real;
  meshRatio?: Real;
  lebesgue?: Real;
  condition?: Real;
}

/** The parts of a rule's inspection that are wanted. */
export interface InspectionRequest {
  theory?: boolean;
}

/** What is known about one rule beyond its row. */
export interface Inspection {
  theory?: unknown[];
}
