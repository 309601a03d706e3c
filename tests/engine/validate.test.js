import { describe, expect, test } from 'vitest';
import { expandSweep } from '../../src/engine/sweep';
import { validateExperiment } from '../../src/engine/validate';
import { cube, gaussian, given, normal, UNIT } from '../rule/problems.js';

const base = { kernel: gaussian(0.5), measure: UNIT, design: { type: 'equispaced', n: 5 } };

function refusal(changes) {
  try {
    validateExperiment({ ...base, ...changes });
  } catch (error) {
    return error;
  }
}

describe('bad input gets one message that names the field', () => {
  test.each([
    ['kernal', /nearest known one is "kernel"/, { kernal: {} }],
    ['kernel.lenghtscale', /"lengthscale"/, { kernel: { type: 'gaussian', lenghtscale: 1 } }],
    ['kernel.type', /nearest known type is "gaussian"/, { kernel: { type: 'gausian' } }],
    ['kernel', /is missing/, { kernel: undefined }],
    ['kernel.lengthscale', /must be positive/, { kernel: gaussian(0) }],
    ['kernel.lengthscale', /must be a number/, { kernel: gaussian('wide') }],
    ['kernel.lengthscale', /exponent/, { kernel: gaussian('1e999999999') }],
    ['kernel.lengthscale', /./, { kernel: gaussian([1, 2]) }],
    ['design.n', /whole number/, { design: { type: 'random', n: 2.5 } }],
    ['design.n', /at least 1/, { design: { type: 'random', n: 0 } }],
    ['design.n', /limit/, { design: { type: 'random', n: 1e9 } }],
    ['design.n', /limit of 12000/, { design: { type: 'random', n: 50_000 } }],
    ['design.of.n', /is missing/, { design: { type: 'tensor', of: { type: 'gauss' } } }],
    ['design.points', /dimension/, { design: given([0, 1]) }],
    ['design.points', /row 2 has 1 numbers/, { measure: cube(2), design: given([0, 1], [1]) }],
    ['design.points', /row 1, entry 1 must be a number, not null/, { design: given(null) }],
    ['design.points', /point 2 is outside the domain/, { kernel: { type: 'brownian' }, design: given(1, -1) }],
    ['design.values', /points 1 and 3 are equal/, { design: { ...given(0, 1, 0), values: [1, 2, 3] } }],
    ['design.path', /read/, { design: { type: 'file', path: 'points.csv' } }],
    [
      'measure.covariance',
      /definite/,
      {
        measure: {
          ...normal(2),
          covariance: [
            [1, 2],
            [2, 1],
          ],
        },
      },
    ],
    ['mean', /"zero" or "constant"/, { mean: 'linear' }],
    ['precision', /"auto" or "double"/, { precision: 'single' }],
    ['precision', /limit/, { precision: 1e9 }],
    ['jitter', /not be negative/, { jitter: -1e-8 }],
    ['extras', /"lebesgue"/, { extras: ['lebesque'] }],
    ['repeats', /limit/, { repeats: 1e12 }],
    ['sweep', /limit is 5000000/, { sweep: { 'design.n': { from: 1, to: 1e6 }, seed: { from: 1, to: 1e6 } } }],
    ['sweep.design.m', /"n"/, { sweep: { 'design.m': [1] } }],
    ['sweep.desing.n', /"design"/, { sweep: { 'desing.n': [1] } }],
    ['sweep.design.n.x', /is no field/, { sweep: { 'design.n.x': [1] } }],
    ['sweep.kernel.__proto__.x', /is no field/, { sweep: { 'kernel.__proto__.x': [1] } }],
    ['sweep.measure.upper.3', /index/, { sweep: { 'measure.upper.3': [1] } }],
    ['sweep.design.n', /empty list/, { sweep: { 'design.n': [] } }],
    ['sweep.design.n', /no values/, { sweep: { 'design.n': { from: 9, to: 2 } } }],
    ['sweep.design.n.step', /zero/, { sweep: { 'design.n': { from: 1, to: 2, step: 0 } } }],
    ['sweep.design.n', /limit of 12000/, { sweep: { 'design.n': [5, 100_000, 6] } }],
    ['sweep.kernel.lengthscale', /must be positive/, { sweep: { 'kernel.lengthscale': [1, -1] } }],
    ['sweep.jitter', /log scale/, { sweep: { jitter: { from: 0, to: 1, count: 3, scale: 'log' } } }],
  ])('%s: %s', (path, message, changes) => {
    expect(refusal(changes)).toMatchObject({ code: 'bad-input', path, message: expect.stringMatching(message) });
  });

  test('both fields, where two conflict', () => {
    const { message } = refusal({ measure: { type: 'uniform', lower: [1], upper: [1] } });
    expect(message).toContain('measure.lower');
    expect(message).toContain('measure.upper');
  });

  test.each([[null], [[]], ['text']])('%j is no experiment', (json) => {
    expect(() => validateExperiment(json)).toThrow(/An experiment is an object/);
  });
});

test('a swept field needs no value of its own', () => {
  expect(refusal({ design: { type: 'random' }, sweep: { 'design.n': [3] } })).toBeUndefined();
});

test('a setting that a program leaves undefined takes its default, but null is refused', () => {
  expect(expandSweep({ ...base, mean: undefined }).setupAt(0).mean).toBe('zero');
  expect(refusal({ mean: null }).path).toBe('mean');
});
