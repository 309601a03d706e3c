import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { columnOf, columnsOf, columnValue } from '../../src/shared/columns';
import { formatDuration, formatReal, formatSetting, paddedParts, prettyReal, texReal } from '../../src/shared/format';

const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0);

describe('formatReal', () => {
  test.each([
    [2866.5512, 6, '2866.55'],
    [2866.5512, 3, '2.87e3'],
    [1000, undefined, '1000'],
    [0.1, 30, '0.1'],
    [0.00012345, 3, '0.000123'],
    [0.000012345, 3, '1.23e-5'],
    [-0, 5, '0'],
    [0.99996, 4, '1'],
    [2.5e20, 0, '3e20'],
    [1.005, 3, '1'],
    ['1.005', 3, '1.01'],
    ['-9.9996e-412', 4, '-1e-411'],
    ['3.6e-412', 10, '3.6e-412'],
    ['0.123456789012345678901234567891', undefined, '0.123456789012345678901234567891'],
  ])('%s to %s digits is %s', (value, digits, text) => expect(formatReal(value, digits)).toBe(text));

  test('loses nothing unless asked to round', () => {
    fc.assert(
      fc.property(doubles, (value) => Number(formatReal(value)) === value),
      { seed: 1 },
    );
  });

  test('rounds as toPrecision does', () => {
    const agrees = (value, digits) => Number(formatReal(value, digits)) === Number(value.toPrecision(digits));
    fc.assert(
      fc.property(
        doubles.filter((value) => Math.abs(value) > 1e-300),
        fc.integer({ min: 1, max: 15 }),
        agrees,
      ),
      { seed: 2 },
    );
  });
});

test('keeps the zeros that rounding leaves, and adds none', () => {
  const mantissas = [0.99999997, 1, 0.5, 0.0174001, 1200.04, '2.00001e-400'].map(
    (value) => paddedParts(value, 4).mantissa,
  );
  expect(mantissas).toEqual(['1.000', '1', '0.5', '0.01740', '1200', '2.000']);
});

test('typesets reals beyond the range of binary64', () => {
  expect(prettyReal('-3.64e-412', 2)).toBe('−3.6×10⁻⁴¹²');
  expect(texReal('3.6e-412')).toBe('3.6 \\times 10^{-412}');
});

test('describes settings and durations briefly', () => {
  expect(formatSetting({ type: 'matern', smoothness: 1.5, lengthscale: ['0.1', 2] })).toBe(
    'matern (smoothness 1.5, lengthscale [0.1, 2])',
  );
  expect(formatSetting([1, 2, 3, 4, 5, 6])).toBe('[1, 2, 3, 4, … 6 in all]');
  expect([0.2, 4.26, 61, 600, 7200].map(formatDuration)).toEqual(['0.20 s', '4.3 s', '61 s', '10 min', '2.0 h']);
});

describe('columns', () => {
  const row = {
    at: { 'design.n': 4, digits: 30 },
    repeat: 0,
    n: 4,
    positive: 3,
    digits: 41,
    verified: true,
    notices: [],
  };

  test('tell a swept setting from the result of the same name', () => {
    expect(
      ['digits', 'at.digits', 'design.n', 'positiveShare', 'variance'].map((path) => columnValue(row, path)),
    ).toEqual([41, 30, 4, 0.75, undefined]);
    expect(columnOf('kernel.lengthscale')).toMatchObject({ kind: 'setting', tex: '\\ell' });
  });

  test('are listed as the rows have them', () => {
    expect(columnsOf([row]).map(({ path }) => path)).toEqual([
      'at.design.n',
      'at.digits',
      'repeat',
      'n',
      'positive',
      'digits',
      'verified',
    ]);
  });
});
