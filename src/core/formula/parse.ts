/**
 * A recursive-descent parser that keeps decimals exact and knows the position of every error.
 *
 *   sum     = product (("+" | "-") product)*
 *   product = signed (("*" | "/") signed)*
 *   signed  = ("+" | "-") signed | atom (("^" | "**") signed)?
 *   atom    = number | name | name "(" sum ("," sum)* ")" | "(" sum ")"
 */
import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../messages';
import { isReal, type Real } from '../real';
import { FUNCTIONS } from './functions';
import { operation, type Expression, type Operator } from './syntax';

export const FORMULA_LIMITS = { length: 10_000, tokens: 1000, nesting: 64 } as const;

export interface FormulaScope {
  variables: readonly string[];
  parameters?: Readonly<Record<string, Real>>;
  /** The field that holds the formula, for errors. */
  path: string;
}

interface Token {
  kind: 'number' | 'name' | 'symbol' | 'end';
  text: string;
  position: number;
}

const NAME = /[\p{L}_][\p{L}\d_]*/u;
const TOKEN = new RegExp(
  String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>${NAME.source})|\*\*|\S`,
  'gu',
);
const SPELLINGS = new Map([
  ['**', '^'],
  ['−', '-'],
  ['×', '*'],
  ['·', '*'],
  ['π', 'pi'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
]);

export const isName = (text: string): boolean => NAME.exec(text)?.[0] === text;
export const isFunction = (name: string): boolean => name === 'pow' || FUNCTIONS.has(name);

function tokenise(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: found, groups, index }): Token => {
    const kind = groups!.number ? 'number' : groups!.name ? 'name' : 'symbol';
    return { kind, text: SPELLINGS.get(found) ?? found, position: index };
  });
  return [...tokens, { kind: 'end', text: '', position: text.length }];
}

class Parser {
  private next = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly scope: FormulaScope,
  ) {}

  formula(): Expression {
    const expression = this.sum();
    if (this.token.kind !== 'end') this.unexpected('an operator');
    return expression;
  }

  private get token(): Token {
    return this.tokens[this.next];
  }

  private fail(reason: string, { position }: Token): never {
    throw new InputError(this.scope.path, `at position ${position + 1}, ${reason}`, position);
  }

  private unexpected(wanted: string): never {
    const { kind, text } = this.token;
    if (kind === 'end') this.fail(`the formula ends where ${wanted} should follow`, this.token);
    const hint = kind !== 'symbol' || text === '(' ? '; write * for a product' : text === '|' ? '; write abs(…)' : '';
    this.fail(`expected ${wanted} but found "${text}"${hint}`, this.token);
  }

  private accept<Text extends string>(...texts: Text[]): Text | undefined {
    const found = texts.find((text) => text === this.token.text);
    if (found) this.next++;
    return found;
  }

  private chain(operators: Operator[], operand: () => Expression): Expression {
    let left = operand();
    for (let operator; (operator = this.accept(...operators));) left = operation(operator, left, operand());
    return left;
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Expression {
    if (++this.nesting > FORMULA_LIMITS.nesting) {
      this.fail(`the formula is nested more than ${FORMULA_LIMITS.nesting} deep`, this.token);
    }
    const sign = this.accept('+', '-');
    let result = sign ? this.signed() : this.atom();
    if (sign === '-') result = { kind: 'negation', operands: [result] };
    if (!sign && this.accept('^')) result = operation('^', result, this.signed());
    this.nesting--;
    return result;
  }

  private atom(): Expression {
    const { token } = this;
    if (this.accept('(')) {
      const inner = this.sum();
      return this.accept(')') ? inner : this.unexpected('")"');
    }
    if (token.kind !== 'number' && token.kind !== 'name') this.unexpected('a number, a name or "("');
    this.next++;
    if (token.kind === 'name') return isFunction(token.text) ? this.call(token) : this.named(token);
    return isReal(token.text) ? { kind: 'number', text: token.text } : this.fail('the exponent is too large', token);
  }

  private call(token: Token): Expression {
    const name = token.text;
    if (!this.accept('(')) this.fail(`${name} is a function: write ${name}(…)`, token);
    const operands = [this.sum()];
    while (this.accept(',')) operands.push(this.sum());
    if (!this.accept(')')) this.unexpected('")"');
    if (name === 'pow') {
      return operands.length === 2
        ? operation('^', operands[0], operands[1])
        : this.fail('pow takes two arguments', token);
    }
    const takesOne = FUNCTIONS.get(name)!.arity === 1;
    if (takesOne !== (operands.length === 1)) {
      this.fail(`${name} takes ${takesOne ? 'one argument' : 'two or more arguments'}`, token);
    }
    return { kind: 'call', name, operands };
  }

  private named(token: Token): Expression {
    const name = token.text;
    const { variables, parameters = {} } = this.scope;
    if (variables.includes(name)) return { kind: 'variable', name, index: variables.indexOf(name) };
    if (Object.hasOwn(parameters, name)) return { kind: 'parameter', name, value: parameters[name] };
    if (name === 'pi' || name === 'e') return { kind: 'constant', name };

    if (this.token.text === '(') {
      const nearest = closest(name.toLowerCase(), [...FUNCTIONS.keys()]);
      const isNear = distance(name.toLowerCase(), nearest) <= 2;
      const help = isNear ? `did you mean ${nearest}?` : `the functions are ${[...FUNCTIONS.keys()].join(', ')}`;
      this.fail(`"${name}" is not a known function; ${help}`, token);
    }
    const listed = variables.length > 4 ? [`${variables[0]} to ${variables.at(-1)}`] : variables;
    const names = [...listed, ...Object.keys(parameters), 'pi'].join(', ');
    this.fail(`"${name}" is not a known name; this formula may use ${names} and e`, token);
  }
}

export function parseFormula(text: string, scope: FormulaScope): Expression {
  if (typeof text !== 'string' || text.trim() === '') throw new InputError(scope.path, 'needs a formula', 0);
  if (text.length > FORMULA_LIMITS.length) {
    throw new InputError(scope.path, `has ${text.length} characters; the limit is ${FORMULA_LIMITS.length}`);
  }
  const tokens = tokenise(text);
  if (tokens.length > FORMULA_LIMITS.tokens + 1) {
    throw new InputError(
      scope.path,
      `has ${tokens.length - 1} numbers, names and symbols; the limit is ${FORMULA_LIMITS.tokens}`,
    );
  }
  return new Parser(tokens, scope).formula();
}
