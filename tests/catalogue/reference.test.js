import { describe, expect, test } from 'vitest';
import { arithmeticAt } from '../../src/core/arithmetic';
import { createKernel } from '../../src/core/kernels';
import { agreement } from '../rule/exact';
import reference from './reference.json';
import { audit, columnsOf, decimals, pairOf, withClaims } from './support';

const PRECISIONS = [53, 104, 128];
const digitsOf = (bits) => bits * Math.log10(2);
const nameOf = (spec) => JSON.stringify(Object.values(spec));

describe('kernel values agree with mpmath, and claim no more than they have', () => {
  test.each(reference.values.map((entry) => [nameOf(entry.kernel), entry]))('%s', async (_, { kernel, at, values }) => {
    for (const bits of PRECISIONS) {
      const results = withClaims(await arithmeticAt(bits), (a) =>
        createKernel(kernel, 1).value(a, [a.from(at)], [a.constant(0)]),
      );
      const { claimed, overstated } = audit(results, values, reference.digits);
      expect(overstated).toBeLessThanOrEqual(0);
      expect(claimed).toBeGreaterThan(digitsOf(bits) - 7);
    }
  });
});

describe('embeddings agree with mpmath, and claim no more than they have', () => {
  const cases = reference.embeddings.map((entry) => [nameOf(entry.kernel), nameOf(entry.measure), entry]);
  test.each(cases)('%s against %s', async (_, __, { kernel, measure, points, means, initialVariance }) => {
    const { embedding } = pairOf(kernel, measure);
    // A formula that is infinite at an end other than 0 can only be evaluated to within a rounding of it.
    const share = /sqrt/.test(measure.formula) ? 0.5 : 1;
    for (const bits of measure.type === 'density' ? [53, 104] : PRECISIONS) {
      const results = withClaims(await arithmeticAt(bits), (a) =>
        a.concat([embedding.mean(a, columnsOf(a, points)), ...(initialVariance ? [embedding.initialVariance(a)] : [])]),
      );
      const { claimed, overstated } = audit(results, [...means, initialVariance], reference.digits);
      expect(overstated).toBeLessThanOrEqual(0);
      expect(claimed).toBeGreaterThan(share * digitsOf(bits) - 6);
    }
  });
});

describe('at 600 bits, general methods agree with closed forms', () => {
  const interval = { type: 'uniform', lower: ['0.1'], upper: [1] };
  const asDensity = { ...interval, type: 'density', formula: '3' };
  const matern = (smoothness) => ({ type: 'matern', smoothness, lengthscale: '0.7' });
  test.each([
    ['the Gamma mixture and series', [matern(1.5), interval], [matern(`1.5${'0'.repeat(250)}1`), interval]],
    ['adaptive quadrature', [matern(0.5), interval], [{ type: 'formula', formula: 'exp(-abs(x-y)/0.7)' }, interval]],
    [
      'the interpolated mean',
      [{ type: 'gaussian', lengthscale: 2 }, interval],
      [{ type: 'gaussian', lengthscale: 2 }, asDensity],
    ],
  ])('%s', async (_, closed, general) => {
    const a = await arithmeticAt(600);
    const [expected, actual] = [closed, general].map((specs) =>
      a.scope(() => {
        const { kernel, embedding } = pairOf(...specs);
        const x = [a.from([0.25])];
        const parts = [kernel.value(a, x, [a.from([0.3, 2, 30])]), embedding.mean(a, x), embedding.initialVariance(a)];
        return decimals(a, a.concat(parts));
      }),
    );
    actual.forEach((value, index) => expect(agreement(value, expected[index])).toBeGreaterThan(165));
  });
});
