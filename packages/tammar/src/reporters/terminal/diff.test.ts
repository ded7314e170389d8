import { createColors } from 'picocolors';
import { expect, it } from 'vitest';
import { diff } from './diff.js';

const plain = (expected, actual) => diff(expected, actual, createColors(false)).slice(2);
const numbers = (length, from = 0) => Array.from({ length }, (_, index) => from + index).join('\n');

it('shows only the lines near a change', () => {
  const changed = numbers(50).replace('25', 'x');
  expect(plain(numbers(50), changed).join()).toBe('  ⋮,  22,  23,  24,- 25,+ x,  26,  27,  28');
});

it('finds the change far along one line', () => {
  const start = 'a'.repeat(5000);
  expect(plain(`${start}b`, `${start}c`)).toEqual([`- …${'a'.repeat(40)}b`, `+ …${'a'.repeat(40)}c`]);
});

it('shows a difference that is only a control character', () => {
  expect(plain('a', '\x1b[1ma')).toEqual(['- a', '+ \\x1b[1ma']);
});

it('stays short for huge values that share nothing', () => {
  const lines = plain(numbers(5000), numbers(5000, 5000));
  expect(lines).toEqual(expect.arrayContaining(['- 0', '+ 5000']));
  expect(lines.length).toBeLessThan(62);
});
