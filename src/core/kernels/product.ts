/** Kernels on a line, and their products over axes. */
import type { Elementwise, Reals } from '../arithmetic/types';
import type { Spec } from '../fields';
import { productOver, productRule } from '../numerics/vectors';
import type { Kernel } from './types';

type LineDefinition = Omit<Kernel, 'dimension' | 'value' | 'gradient' | 'factor'>;

/** A one-dimensional kernel from its derivatives, of which the value is the one of order zero. */
export function lineKernel(definition: LineDefinition): Kernel {
  const derivative: Kernel['derivative'] = (a, x, y, orderX, orderY) =>
    a.keep(() => definition.derivative(a, x, y, orderX, orderY));
  const kernel: Kernel = {
    ...definition,
    dimension: 1,
    derivative,
    value: (a, [x], [y]) => derivative(a, x, y, 0, 0),
    gradient: (a, [x], [y]) => ({ value: derivative(a, x, y, 0, 0), gradient: [derivative(a, x, y, 1, 0)] }),
    factor: () => kernel,
  };
  return kernel;
}

/** The derivatives of k(x, y) = g(rate·|x − y|), from those of g. */
export function evenDerivative(
  rate: (a: Elementwise) => Reals,
  profile: (a: Elementwise, t: Reals, order: number) => Reals,
): Kernel['derivative'] {
  return (a, x, y, orderX, orderY) => {
    const order = orderX + orderY;
    const gap = a.sub(x, y);
    const value = profile(a, a.mul(a.abs(gap), rate(a)), order);
    if (order === 0) return value;
    const scaled = a.mul(value, a.mul(a.powInt(rate(a), order), (-1) ** orderY));
    return order % 2 ? a.mul(scaled, a.sign(gap)) : scaled;
  };
}

export function productKernel(spec: Spec, factors: readonly Kernel[]): Kernel {
  const [first] = factors;
  const dimension = factors.length;
  if (dimension === 1) return { ...first, spec };
  const { stationary, periodic, totallyPositive, differentiability, markovOrder, supportRadius } = first.facts;
  return {
    spec,
    dimension,
    facts: {
      stationary,
      periodic,
      totallyPositive,
      differentiability,
      markovOrder,
      isotropic: false,
      supportRadius: supportRadius && factors.flatMap(({ facts }) => facts.supportRadius ?? []),
    },
    scales: factors.map(({ scales }) => scales[0]),
    value: (a, x, y) => a.keep(() => productOver(a, dimension, (axis) => factors[axis].value(a, [x[axis]], [y[axis]]))),
    gradient: (a, x, y) => productRule(a, dimension, (axis) => factors[axis].gradient(a, [x[axis]], [y[axis]])),
    derivative: first.derivative,
    factor: (axis) => factors[axis],
    outsideDomain: first.outsideDomain,
    checkMeasure: first.checkMeasure,
  };
}

/** The product of one kernel over all axes. */
export function powerKernel(line: Kernel, dimension: number): Kernel {
  return productKernel(line.spec, new Array<Kernel>(dimension).fill(line));
}
