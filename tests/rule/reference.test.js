import { describe, expect, test } from 'vitest';
import { runExperiment } from '../../src/engine';
import catalogue from '../fixtures/reference/rules-catalogue.json';
import core from '../fixtures/reference/rules-core.json';
import { agreement, exactSum, ruleAgreement, sign } from './exact.js';

describe.each([...core, ...catalogue].map((entry) => [entry.name, entry]))('%s', (_, { experiment, expected }) => {
  test('meets the accuracy contract', async () => {
    const [row] = await runExperiment(experiment);
    const digits = experiment.digits ?? 10;
    expect(row.error).toBeUndefined();
    expect(row).toMatchObject({ n: expected.n, positive: expected.positive, negative: expected.negative });
    expect(row.digits).toBeGreaterThanOrEqual(digits);
    expect(ruleAgreement(row, expected)).toBeGreaterThanOrEqual(row.digits);
    expect(row.weights.map(sign)).toEqual(expected.weights.map(sign));
    expect(agreement(exactSum(row.weights), expected.weightSum)).toBeGreaterThanOrEqual(digits - 0.5);
  });

  test('never overstates its digits in binary64', async () => {
    const [row] = await runExperiment({ ...experiment, precision: 'double' });
    expect(row.bits).toBe(53);
    expect(row.digits).toBeLessThanOrEqual(Math.max(0, ruleAgreement(row, expected)));
  });
});
