/** A formula as a tree. */
import type { Real } from '../real';

export type Operator = '+' | '-' | '*' | '/' | '^';

export type Expression =
  | { kind: 'number'; text: string }
  | { kind: 'variable'; name: string; index: number }
  | { kind: 'parameter'; name: string; value: Real }
  | { kind: 'constant'; name: 'pi' | 'e' }
  | { kind: 'negation'; operands: [Expression] }
  | { kind: 'operation'; operator: Operator; operands: [Expression, Expression] }
  | { kind: 'call'; name: string; operands: Expression[] };

export function operation(operator: Operator, left: Expression, right: Expression): Expression {
  return { kind: 'operation', operator, operands: [left, right] };
}

export function subexpressions(expression: Expression): Expression[] {
  return 'operands' in expression ? [expression, ...expression.operands.flatMap(subexpressions)] : [expression];
}

export function hasVariable(expression: Expression): boolean {
  return expression.kind === 'variable' || ('operands' in expression && expression.operands.some(hasVariable));
}
