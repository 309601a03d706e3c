import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../src/engine';
import reference from '../fixtures/data/integrals.json';
import { agreement } from '../rule/exact.js';

const box = (lower, upper) => ({ type: 'uniform', lower, upper });
const PARAMETERS = {
  'genz-corner-peak': { difficulty: [2, 3] },
  runge: { steepness: 4 },
  sobolev: { smoothness: 1.25, shift: 0.25 },
};

/** With a constant prior mean, one point has weight 1: the estimate is the value there. */
async function atPoint(integrand, measure, point, digits = 20) {
  const experiment = {
    kernel: { type: 'gaussian', lengthscale: 1 },
    measure,
    design: { type: 'given', points: [point] },
  };
  const [row] = await runExperiment({ ...experiment, mean: 'constant', digits, integrand });
  expect(row.error).toBeUndefined();
  return row;
}

describe('test functions agree with mpmath, on a stretched box', () => {
  test.each(Object.entries(reference.integrals))('%s', async (type, { integral, value }) => {
    const integrand = { type, ...(PARAMETERS[type] ?? { difficulty: [2, 3], shift: [0.25, 0.625] }) };
    const row = await atPoint(integrand, box([-2, 1], [6, 3]), [-1, 2]);
    expect(agreement(row.estimate, value)).toBeGreaterThan(20);
    expect(agreement(row.trueIntegral, integral)).toBeGreaterThan(20);
  });
});

test('the corner peak with equal difficulties integrates to 1/∏(1 + ka)', async () => {
  const row = await atPoint({ type: 'genz-corner-peak', difficulty: 1 }, box([0, 0, 0], [1, 1, 1]), [0, 0, 0], 12);
  expect(agreement(row.trueIntegral, 1 / 24)).toBeGreaterThan(12);
});

describe('integrals against other measures', () => {
  const NORMAL = { type: 'gaussian', mean: [0] };
  const RAMP = { type: 'density', formula: 'x', lower: [0], upper: [1] };

  test.each([
    [{ type: 'genz-gaussian', difficulty: 2, shift: 0 }, NORMAL, 1 / 3],
    [{ type: 'sobolev', smoothness: 1, shift: 0 }, RAMP, 1.8],
    [{ formula: 'abs(x - 0.25)', integral: 'quadrature' }, box([0], [1]), 0.3125],
    [{ formula: 'cos(x)', integral: 'quadrature' }, NORMAL, Math.exp(-0.5)],
    [{ formula: 'exp(c*x1)', parameters: { c: 2 }, integral: 'exp(c^2/2)' }, NORMAL, Math.exp(2)],
    [{ formula: 'x^2' }, { type: 'empirical', samples: [[1], [2], [2]] }, 3],
  ])('%j', async (integrand, measure, truth) => {
    expect(agreement((await atPoint(integrand, measure, [0.5], 12)).trueIntegral, truth)).toBeGreaterThan(12);
  });
});

test.each([
  [{ formula: 'x1 + y' }, 'integrand.formula'],
  [{ formula: 'x1', integral: 'quadrature' }, 'integrand.integral'],
  [{ type: 'genz-corner-peak' }, 'integrand.type'],
  [{ type: 'genz-gaussian', difficulty: [1, 2, 3] }, 'integrand.difficulty'],
  [{ type: 'sobolev', smoothness: 0.5 }, 'integrand.smoothness'],
  [{ type: 'translates', centres: [[0]] }, 'integrand.centres'],
  [{ type: 'translates', centres: [[0, 0]], coefficients: [1, 2] }, 'integrand.coefficients'],
])('%j is refused at its field', async (integrand, path) => {
  await expect(atPoint(integrand, { type: 'gaussian', mean: [0, 0] }, [0, 0])).rejects.toMatchObject({ path });
});
