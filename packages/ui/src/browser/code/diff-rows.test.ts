import { expect, test } from 'vitest';
import { diffRows } from './diff-rows.js';

const draw = (expected, actual) =>
  diffRows(expected, actual).map(
    ({ kind, parts, lines }) =>
      `${kind} ${lines ?? parts.map(({ text, changed }) => (changed ? `[${text}]` : text)).join('')}`,
  );

test('marks the words that differ, and folds what is far from them', () => {
  const same = [...'abcdefgh'].join('\n');
  expect(draw(`${same}\nsize: 1\nz`, `${same}\nsize: 2\nz`)).toEqual([
    'gap 5',
    'same f',
    'same g',
    'same h',
    'expected size: [1]',
    'actual size: [2]',
    'same z',
  ]);
});

test('shows lines that only one side has, and sides that print alike', () => {
  expect(draw('a\nb', 'b\nc')).toEqual(['expected a', 'same b', 'actual c']);
  expect(draw('{}', '{}')).toEqual(['same {}']);
});
