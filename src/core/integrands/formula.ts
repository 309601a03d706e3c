import { compileFormula } from '../formula';
import { range } from '../numerics/vectors';
import type { Real } from '../real';
import type { IntegrandEntry } from './types';

export const formula: IntegrandEntry = {
  type: 'formula',
  label: 'Formula',
  help: 'Your own function.',
  fields: [
    { name: 'formula', label: 'Formula', symbol: 'f', help: 'In x on a line, or in x1, x2, ….', kind: 'formula' },
    {
      name: 'parameters',
      label: 'Parameters',
      help: 'Named numbers that the formula uses.',
      kind: 'parameters',
      optional: true,
    },
    {
      name: 'integral',
      label: 'True integral',
      help: 'Against the measure, if you know it, such as sqrt(pi)/2*erf(1). Errors are then shown.',
      kind: 'formula',
      optional: true,
    },
  ],
  example: (dimension) => ({ formula: dimension === 1 ? 'exp(-x^2)' : 'exp(-x1^2 - x2^2)' }),

  create(spec, { measure }) {
    const parameters = spec.parameters as Record<string, Real> | undefined;
    const onLine = measure.dimension === 1;
    const variables = [...(onLine ? ['x'] : []), ...range(measure.dimension).map((axis) => `x${axis + 1}`)];
    const f = compileFormula(spec.formula as string, { variables, parameters, path: 'integrand.formula' });
    const stated = spec.integral as string | undefined;
    const integral =
      stated === undefined
        ? undefined
        : compileFormula(stated, { variables: [], parameters, path: 'integrand.integral' });
    return {
      value: (a, x) => f.evaluate(a, onLine ? [x[0], x[0]] : x),
      integral: integral && ((a) => integral.evaluate(a, [])),
    };
  },
};
