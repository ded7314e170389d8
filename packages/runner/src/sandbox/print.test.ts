import fc from 'fast-check';
import { expect, test } from 'vitest';
import { print, printForDiff, printLine } from './print.js';

test('prints the common kinds of value', () => {
  class Cart {
    items = new Map([['a', new Set([1n])]]);
  }
  expect(print([new Cart(), -0, 'a', /b/g, new Date(0), new RangeError('c'), Object.create(null)])).toBe(
    '[ Cart { items: Map { "a" => Set { 1n } } }, -0, "a", /b/g, 1970-01-01T00:00:00.000Z, RangeError: c, {} ]',
  );
  expect(printLine(['%c%s is %i%%', 'color: red', 'ink', 4.5, { a: 1 }])).toBe('ink is 4% { a: 1 }');
});

test('calls no getter, and survives what cannot be read', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const value = {
    proxy,
    get trap() {
      throw new Error('called');
    },
  };
  expect(print(value)).toBe('{ proxy: [Unprintable], trap: [Getter] }');
});

test('cuts a value whose paths are past counting', () => {
  let value = [];
  for (let depth = 0; depth < 30; depth++) value = Array(50).fill(value);
  expect(print(value)).toContain('cut');
  expect(print(value).length).toBeLessThan(20_000);
});

test('the order of keys makes no difference to a diff', () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (value) => {
    const reversed = Object.fromEntries(Object.entries(value).reverse());
    expect(printForDiff(reversed)).toBe(printForDiff(value));
  });
  fc.assert(property, { seed: 1 });
});
