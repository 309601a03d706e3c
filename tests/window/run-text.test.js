import { expect, test } from 'vitest';
import { stateOf } from '../../src/renderer/features/runs/run-text';

test.each([
  ['failed', 3, 3, 'Every row failed'],
  ['failed', 2, 1, 'Failed at 2 of 3 rows, 1 failed'],
  ['cancelled', 2, 0, 'Cancelled at 2 of 3 rows'],
  ['waiting', 0, 0, 'Waiting, 3 rows'],
])('a %s run with %i rows done and %i failed says so', (status, rowsDone, rowsFailed, text) => {
  expect(stateOf({ status, rowCount: 3, rowsDone, rowsFailed })).toBe(text);
});
