import type { Expression } from './syntax';

const GREEK = new Set(
  'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega ell'.split(
    ' ',
  ),
);
const BRACKETS = new Map([
  ['abs', ['\\left|', '\\right|']],
  ['floor', ['\\left\\lfloor ', '\\right\\rfloor ']],
  ['ceil', ['\\left\\lceil ', '\\right\\rceil ']],
  ['sqrt', ['\\sqrt{', '}']],
  ['cbrt', ['\\sqrt[3]{', '}']],
]);

/** How tightly each form binds. */
const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

function nameTex(name: string): string {
  const [, stem, index] = /^(.+?)_?(\d*)$/u.exec(name)!;
  const escaped = stem.replaceAll('_', '\\_');
  const symbol = GREEK.has(stem) ? `{\\${stem}}` : stem.length === 1 ? escaped : `\\mathit{${escaped}}`;
  return index ? `${symbol}_{${index}}` : symbol;
}

function operand(expression: Expression, least: number): string {
  const [tex, binding] = render(expression);
  return binding < least ? `\\left(${tex}\\right)` : tex;
}

function render(expression: Expression): [tex: string, binding: number] {
  switch (expression.kind) {
    case 'number': {
      const [mantissa, exponent] = expression.text.split(/e/i);
      return exponent ? [`${mantissa}\\cdot 10^{${Number(exponent)}}`, PRODUCT] : [mantissa, ATOM];
    }
    case 'variable':
    case 'parameter':
    case 'constant':
      return [nameTex(expression.name), ATOM];
    case 'negation':
      return [`-${operand(expression.operands[0], PRODUCT)}`, SUM];
    case 'call': {
      const [open, close] = BRACKETS.get(expression.name) ?? [
        `\\operatorname{${expression.name}}\\!\\left(`,
        '\\right)',
      ];
      return [open + expression.operands.map(toTex).join(',') + close, ATOM];
    }
    case 'operation': {
      const [left, right] = expression.operands;
      if (expression.operator === '/') return [`\\frac{${toTex(left)}}{${toTex(right)}}`, POWER];
      if (expression.operator === '^') return [`${operand(left, ATOM)}^{${toTex(right)}}`, POWER];
      const second = operand(right, PRODUCT);
      if (expression.operator !== '*') return [toTex(left) + expression.operator + second, SUM];
      const first = left.kind === 'negation' ? toTex(left) : operand(left, PRODUCT);
      const sign = /^([\d.]|\\frac)/.test(second) ? '\\cdot ' : '\\,';
      return [first + sign + second, first.startsWith('-') ? SUM : PRODUCT];
    }
  }
}

export function toTex(expression: Expression): string {
  return render(expression)[0];
}
