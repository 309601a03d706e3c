import { InputError } from '../messages';
import { isReal } from '../real';
import { evaluatorOf, type Evaluator } from './evaluate';
import { isFunction, isName, parseFormula, type FormulaScope } from './parse';
import type { Expression } from './syntax';
import { toTex } from './tex';

export { FORMULA_LIMITS, type FormulaScope } from './parse';

export interface Formula {
  /** Gives NaN where the formula is undefined. Derivatives come from evaluating under `dual`. */
  evaluate: Evaluator;
  tex: string;
  expression: Expression;
}

function checkParameters({ variables, parameters = {}, path }: FormulaScope): void {
  for (const [name, value] of Object.entries(parameters)) {
    const where = path.replace(/[^.]*$/, () => `parameters.${name}`);
    if (!isName(name)) throw new InputError(where, 'is not a name: use letters, digits and _, starting with a letter');
    if (variables.includes(name) || isFunction(name) || name === 'pi' || name === 'e') {
      throw new InputError(where, `the name ${name} already has a meaning in formulas`);
    }
    if (!isReal(value)) throw new InputError(where, 'must be a number');
  }
}

/** Throws an InputError, with the position at fault. */
export function compileFormula(text: string, scope: FormulaScope): Formula {
  checkParameters(scope);
  const expression = parseFormula(text, scope);
  return { evaluate: evaluatorOf(expression), tex: toTex(expression), expression };
}
