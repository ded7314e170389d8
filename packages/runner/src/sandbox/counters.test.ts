import { expect, test } from 'vitest';
import { Counters } from './counters.js';

test('gives only what was hit since the last time', () => {
  const counters = new Counters();
  const [a, b] = [counters.counter('a', 5), counters.counter('b', 5)];
  [3, 1, 3].forEach(a);
  expect(counters.take()).toEqual({ a: [3, 2, 1, 1] });
  expect(counters.take()).toBeUndefined();
  a(3);
  b(0);
  expect(counters.take()).toEqual({ a: [3, 1], b: [0, 1] });
});

test('a unit that is evaluated twice has one set of counters', () => {
  const counters = new Counters();
  counters.counter('a', 1)(0);
  counters.counter('a', 1)(0);
  expect(counters.take()).toEqual({ a: [0, 2] });
});
