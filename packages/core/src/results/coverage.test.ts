import { expect, test } from 'vitest';
import { joinUnits, sumHits, totalsOf } from './coverage.js';
import { lineStates } from './line-states.js';

const [whole, arm, otherArm, below] = [
  [1, 0, 1, 20],
  [1, 8, 1, 11],
  [1, 14, 1, 17],
  [2, 0, 2, 5],
];
const unit = (key, statements) => ({
  key,
  path: 'a.js',
  statements,
  functions: [],
  branches: [{ type: 'cond-expr', range: whole, arms: [arm, otherArm] }],
});

test('a file built in two ways lists each range once, and hits of outdated code are dropped', () => {
  const units = [unit('one', [whole]), unit('two', [below, whole])];
  const counted = joinUnits(
    units,
    sumHits(units, [{ one: [0, 1, 1, 1] }, { two: [1, 2, 2, 2], old: [0, 9] }]),
  );
  expect([counted.unit.statements, counted.counts]).toEqual([
    [whole, below],
    [3, 0, 3, 0],
  ]);
  expect(totalsOf(counted)).toMatchObject({
    lines: { covered: 1, total: 2 },
    branches: { covered: 1, total: 2 },
  });
  expect(lineStates(counted, [])).toEqual({
    lines: { 1: 'partial', 2: 'uncovered' },
    uncovered: [otherArm, below],
  });
  expect(lineStates(counted, [1]).lines[1]).toBe('failing');
});
