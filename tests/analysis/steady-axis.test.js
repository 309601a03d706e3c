import { describe, expect, it } from 'vitest';
import { steadyReach } from '../../src/renderer/features/rule/steady-axis';

describe('the vertical axis during a drag', () => {
  it('starts as it was, and holds still while the marks fit', () => {
    expect(steadyReach(undefined, [-1, 4])).toEqual([-1, 4]);
    expect(steadyReach([-1, 4], [0, 3])).toEqual([-1, 4]);
  });

  it('makes room for marks that leave it', () => {
    expect(steadyReach([-1, 4], [-2, 3])).toEqual([-3, 4]);
  });

  it('closes in on marks that shrink, and keeps an end at zero', () => {
    expect(steadyReach([0, 100], [0, 10])).toEqual([0, 12]);
  });
});
