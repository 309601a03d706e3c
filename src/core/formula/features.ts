/** What a formula's tree tells a quadrature: where it may have a kink, a jump, a singularity or a narrow peak. */
import { evaluatorOf, integerExponent, type Evaluator } from './evaluate';
import { FUNCTIONS } from './functions';
import { hasVariable, operation, subexpressions, type Expression } from './syntax';

const ONE: Expression = { kind: 'number', text: '1' };

/** Factors that vanish where the expression does, so that a double zero shows as a change of sign. */
function zerosOf(expression: Expression): Expression[] {
  if (expression.kind === 'negation') return zerosOf(expression.operands[0]);
  if (expression.kind === 'call' && ['abs', 'sqrt', 'cbrt'].includes(expression.name)) {
    return zerosOf(expression.operands[0]);
  }
  if (expression.kind !== 'operation' || expression.operator === '+' || expression.operator === '-')
    return [expression];
  return expression.operator === '*' ? expression.operands.flatMap(zerosOf) : zerosOf(expression.operands[0]);
}

function switchesOf(expression: Expression): Expression[] {
  if (expression.kind === 'operation') {
    const [left, right] = expression.operands;
    if (expression.operator === '/') return zerosOf(right);
    return expression.operator === '^' && (integerExponent(right) ?? -1) < 0 ? zerosOf(left) : [];
  }
  if (expression.kind !== 'call') return [];
  const { operands } = expression;
  switch (FUNCTIONS.get(expression.name)!.breaksAt) {
    case 'zero':
      return zerosOf(operands[0]);
    case 'unit':
      return [operation('-', operands[0], ONE), operation('+', operands[0], ONE)];
    case 'integer':
      return [{ kind: 'call', name: 'sin', operands: [operation('*', { kind: 'constant', name: 'pi' }, operands[0])] }];
    case 'tie':
      return operands.flatMap((first, index) =>
        operands.slice(0, index).map((second) => operation('-', first, second)),
      );
    default:
      return [];
  }
}

function distinct(expressions: Expression[]): Evaluator[] {
  const byText = new Map(expressions.filter(hasVariable).map((expression) => [JSON.stringify(expression), expression]));
  return [...byText.values()].map(evaluatorOf);
}

/** Functions that change sign wherever the formula is not smooth. */
export function switches(expression: Expression, except?: (level: Expression) => boolean): Evaluator[] {
  return distinct(
    subexpressions(expression)
      .flatMap(switchesOf)
      .filter((level) => !except?.(level)),
  );
}

/** The formula and the arguments of its non-linear parts. A narrow peak or step lies at a zero or extremum of one. */
export function innerArguments(expression: Expression): Evaluator[] {
  const argumentsOf = (part: Expression): Expression[] => {
    if (part.kind === 'call') return part.operands;
    return part.kind === 'operation' && (part.operator === '^' || part.operator === '/') ? part.operands : [];
  };
  return distinct([expression, ...subexpressions(expression).flatMap(argumentsOf)]);
}
