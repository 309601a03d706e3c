import { describe, expect, it } from 'vitest';
import { runExperiment } from '../../src/engine';
import { agreement } from '../rule/exact';
import { gaussian, given, inspect, matern, normal, unitCube } from './inspect';
import reference from './reference.json';

const UNEVEN = given([0.05, 0.1, 0.11, 0.5, 0.9]);
const equispaced = (n) => ({ type: 'equispaced', n });
const codes = (notices) => notices.map(({ code }) => code);
const expectDigits = (actual, expected, digits = 10) => expect(agreement(actual, expected)).toBeGreaterThan(digits);

async function rowOf(kernel, design, settings) {
  const [row] = await runExperiment({ kernel, measure: unitCube(), design, ...settings });
  expect(row.error).toBeUndefined();
  return row;
}

describe('the condition number', () => {
  const extras = ['condition'];

  it.each([
    ['gaussianCondition', gaussian(0.5), 12],
    ['maternCondition', matern(1.5, 0.5), 40],
    ['hugeCondition', gaussian(64), 56],
  ])('agrees with mpmath: %s', async (name, kernel, n) => {
    expectDigits((await rowOf(kernel, equispaced(n), { extras })).condition, reference[name]);
  });

  it('is the true one at a fixed precision too', async () => {
    const row = await rowOf(gaussian(0.5), equispaced(12), { extras, precision: 'double' });
    expectDigits(row.condition, reference.gaussianCondition);
  });

  it('includes the jitter', async () => {
    const k = Math.exp(-0.5);
    const row = await rowOf(gaussian(0.5), given([0.25, 0.75]), { extras, jitter: 0.5 });
    expectDigits(row.condition, (1.5 + k) / (1.5 - k));
  });

  it('is left out for a singular matrix that binary64 carried on through', async () => {
    const kernel = { type: 'formula', formula: '1 + x*y + (x*y)^2 + (x*y)^3 + (x*y)^4 + (x*y)^5' };
    const row = await rowOf(kernel, equispaced(9), { extras, precision: 'double' });
    expect(row.condition).toBeUndefined();
    expect(codes(row.notices)).toContain('singular');
  });

  it('is left out, with the reason, when it is infinite', async () => {
    const row = await rowOf({ type: 'brownian' }, given([0, 0.5]), { extras });
    expect(row.condition).toBeUndefined();
    expect(codes(row.notices)).toContain('infinite-condition');
  });
});

describe('the Lebesgue constant', () => {
  const extras = ['lebesgue'];

  it.each([
    ['gaussianLebesgue', gaussian(0.5), equispaced(12), unitCube()],
    ['maternLebesgue', matern(1.5, 0.05), UNEVEN, unitCube()],
    ['unboundedLebesgue', gaussian(1), UNEVEN, normal()],
  ])('agrees with mpmath: %s', async (name, kernel, design, measure) => {
    expectDigits((await rowOf(kernel, design, { extras, measure })).lebesgue, reference[name]);
  });

  it('is 1 where the cardinal functions are not negative', async () => {
    expectDigits((await rowOf({ type: 'brownian' }, UNEVEN, { extras })).lebesgue, 1);
    expectDigits((await rowOf(matern(0.5, 0.3), UNEVEN, { extras })).lebesgue, 1);
  });

  it('is found by search in the plane as it is by axes', async () => {
    const design = { type: 'tensor', of: { type: 'chebyshev', n: 4 } };
    const byAxes = await rowOf(gaussian(0.3), design, { extras, measure: unitCube(2) });
    const searched = await rowOf(gaussian(0.3), design, { extras, measure: unitCube(2), jitter: 1e-40 });
    expectDigits(searched.lebesgue, byAxes.lebesgue);
    expect(codes(searched.notices)).toContain('lebesgue-searched');
    expect(codes(byAxes.notices)).not.toContain('lebesgue-searched');
  });

  it('is left out when a polynomial mean makes it infinite', async () => {
    const row = await rowOf(gaussian(1), UNEVEN, { extras, measure: normal(), mean: { degree: 1 } });
    expect(row.lebesgue).toBeUndefined();
    expect(codes(row.notices)).toContain('unbounded-lebesgue');
  });
});

describe('worst-case errors', () => {
  it('scores the classical and the equal weights beside the Bayesian ones', async () => {
    const row = await rowOf(gaussian(0.5), { type: 'gauss', n: 12 });
    expectDigits(row.designWorstCaseError, reference.gaussError);
    expectDigits(row.equalWorstCaseError, reference.equalError);
    expectDigits(row.worstCaseError ** 2, row.variance);
    expect(row.worstCaseError).toBeLessThan(row.designWorstCaseError);
  });

  it('gives the midpoint rule the error 1/(√12 n) under the Brownian kernel', async () => {
    const design = { ...given([1, 3, 5, 7].map((k) => k / 8)), weights: [0.25, 0.25, 0.25, 0.25] };
    expectDigits((await rowOf({ type: 'brownian' }, design)).designWorstCaseError, 1 / (4 * Math.sqrt(12)));
  });

  it('scores jittered weights against the kernel itself', async () => {
    const jittered = await rowOf(gaussian(0.5), UNEVEN, { jitter: 1e-4, extras: ['worstCaseError'] });
    const scored = await rowOf(gaussian(0.5), { ...UNEVEN, weights: jittered.weights });
    expectDigits(jittered.worstCaseError, scored.designWorstCaseError, 8);
    expect(jittered.worstCaseError).toBeGreaterThan(scored.worstCaseError);
  });

  it('scores a grid by its axes as it does point by point', async () => {
    const experiment = { kernel: gaussian([0.4, 0.7]), measure: unitCube(2) };
    const grid = await inspect(
      { ...experiment, design: { type: 'tensor', of: { type: 'gauss', n: 3 } } },
      { diagnostics: true },
    );
    const listed = { ...given(grid.row.points), weights: grid.diagnostics.designWeights };
    const [row] = await runExperiment({ ...experiment, design: listed });
    expectDigits(grid.row.designWorstCaseError, row.designWorstCaseError, 8);
    expectDigits(grid.row.equalWorstCaseError, row.equalWorstCaseError, 8);
  });

  it('scores a large classical rule only on request', async () => {
    const row = await rowOf(matern(0.5, 0.5), { type: 'clenshaw-curtis', n: 2049 });
    expect(row.designWorstCaseError).toBeUndefined();
    expect(row.notices).toContainEqual({
      code: 'diagnostic-skipped',
      message: expect.stringContaining('"worstCaseError"'),
    });
  });

  it('is zero, with a notice, for equal weights on all the atoms', async () => {
    const measure = { type: 'empirical', samples: UNEVEN.points };
    const row = await rowOf(gaussian(0.5), UNEVEN, { measure, extras: ['worstCaseError'] });
    expect(row.equalWorstCaseError).toBe(0);
    expect(codes(row.notices)).toContain('indistinguishable-from-zero');
  });
});

describe('an inspection', () => {
  const experiment = { kernel: gaussian(0.5), measure: unitCube(), design: UNEVEN };

  it('gives the exactness residuals and the noise gain', async () => {
    const { diagnostics, row } = await inspect(experiment, { diagnostics: true });
    expect(diagnostics.translateResiduals).toEqual([0, 0, 0, 0, 0]);
    diagnostics.derivativeResiduals.forEach(([value], i) => expectDigits(value, reference.derivativeResiduals[i], 2));
    expectDigits(
      diagnostics.noiseGain,
      row.weights.reduce((sum, w) => sum + w * w, 0),
      9,
    );
    expectDigits(diagnostics.noiseGainBound, row.stability ** 2, 9);
  });

  it('gives derivative residuals for which ∂V/∂x = −2wρ′', async () => {
    const { diagnostics, row } = await inspect(experiment, { diagnostics: true });
    const varianceAt = async (x) => (await rowOf(gaussian(0.5), given(UNEVEN.points.with(3, [x])))).variance;
    const slope = ((await varianceAt(0.5001)) - (await varianceAt(0.4999))) / 0.0002;
    expectDigits(-2 * row.weights[3] * diagnostics.derivativeResiduals[3][0], slope, 2);
  });

  it('shows jitter as the residual jitter × w', async () => {
    const { diagnostics, row } = await inspect({ ...experiment, jitter: 1e-3 }, { diagnostics: true });
    diagnostics.translateResiduals.forEach((value, i) => expectDigits(value, 1e-3 * row.weights[i], 2));
  });

  it('draws cardinal functions that are 1 and 0 at the points and integrate to the weights', async () => {
    const { curves, row } = await inspect(experiment, { curves: true });
    for (const { index, values } of curves.cardinal) {
      curves.nodes.forEach((place, j) => expect(values[place]).toBeCloseTo(Number(j === index), 6));
      const area = curves.x
        .slice(1)
        .reduce((sum, x, i) => sum + ((x - curves.x[i]) * (values[i] + values[i + 1])) / 2, 0);
      expectDigits(area, row.weights[index], 2.5);
    }
  });

  it('draws the Brownian bridge and the linear interpolant', async () => {
    const setting = { kernel: { type: 'brownian' }, design: given([0.5, 1]), integrand: { formula: 'x^2' } };
    const { curves } = await inspect({ ...experiment, ...setting }, { curves: true });
    curves.x.forEach((x, i) => {
      const local = x % 0.5;
      expect(curves.posteriorDeviation[i] ** 2).toBeCloseTo(2 * local * (0.5 - local), 10);
      expect(curves.posteriorMean[i]).toBeCloseTo(Math.max(x / 2, 1.5 * x - 0.5), 10);
      expect(curves.kernelMean[i]).toBeCloseTo(x - (x * x) / 2, 10);
    });
  });

  it('is the same on an interval far from the origin', async () => {
    const measure = { type: 'uniform', lower: ['1e25'], upper: [`1${'0'.repeat(24)}1`] };
    const row = await rowOf(gaussian(0.5), equispaced(12), { measure, extras: ['lebesgue', 'condition'] });
    expectDigits(row.separation, 1 / 26, 14);
    expectDigits(row.fillDistance, 1 / 13, 14);
    expectDigits(row.lebesgue, reference.gaussianLebesgue);
    expectDigits(row.condition, reference.gaussianCondition);
  });
});
