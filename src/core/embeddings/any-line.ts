/** Any kernel on a line against any measure with a density, by adaptive quadrature at the working precision. */
import type { Elementwise, Reals } from '../arithmetic/types';
import { integrateAgainst, measureCuts } from '../quadrature/against-measure';
import type { Places } from '../quadrature/cuts';
import { kernelCuts } from './kernel-cuts';
import type { Pair } from './types';

export const anyLine: Pair = (kernel, measure) => {
  if (kernel.dimension > 1 || !measure.density) return undefined;

  const integrate = (a: Elementwise, x: Reals, evaluate: (x: Reals[], y: Reals[]) => Reals[]): Reals[] => {
    if (x.length === 0) return evaluate([x], [x]);
    return integrateAgainst(a, measure, x.length, (y, owners) => evaluate([a.gather(x, owners)], [y]), {
      cuts: (lower, upper) => kernelCuts(a, kernel, x, lower, upper),
      around: a.toNumbers(x),
    });
  };
  const mean = (a: Elementwise, x: Reals): Reals => integrate(a, x, (u, y) => [kernel.value(a, u, y)])[0];

  return {
    method: 'numerical',
    mean: (a, [x]) => mean(a, x),
    meanGradient(a, [x]) {
      const [value, ...gradient] = integrate(a, x, (u, y) => {
        const { value, gradient } = kernel.gradient(a, u, y);
        return [value, ...gradient];
      });
      return { value, gradient };
    },
    initialVariance(a) {
      // The kernel mean is not smooth where a kink of the kernel meets one of the measure.
      const cuts = (lower: number, upper: number): Places[] =>
        kernelCuts(a, kernel, measureCuts(a, measure), lower, upper).map(({ owners, at }) => ({
          owners: owners.map(() => 0),
          at,
        }));
      return integrateAgainst(a, measure, 1, (x) => [mean(a, x)], { cuts })[0];
    },
  };
};
