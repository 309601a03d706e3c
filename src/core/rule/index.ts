export { climb, type Attempt } from './climb';
export { basisSize, polynomialBasis, type PolynomialBasis } from './polynomials';
export { report } from './report';
export { ruleFamily, solveRule, type RuleFamily } from './family';
export { openSystem } from './system';
export type * from './types';
