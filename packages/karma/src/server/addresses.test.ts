import { expect, test } from 'vitest';
import { addressOf, pathAt } from './addresses.js';

const roots = { basePath: '/p/app', urlRoot: '/k/' };

test.each([
  ['/p/app/a b.js', '/k/base/a b.js'],
  ['/p/apple/a.js', '/k/absolute/p/apple/a.js'],
  ['C:/lib/a.js', '/k/absoluteC:/lib/a.js'],
])('%s is at %s', (path, address) => {
  expect(addressOf(roots, path)).toBe(address);
  expect(pathAt(roots, `${encodeURI(address)}?1`)).toBe(path);
});

test('urlRoot may be left out, and other addresses are no files', () => {
  expect(pathAt(roots, '/base/100%.js')).toBe('/p/app/100%.js');
  expect(pathAt(roots, '/baseline/a.js')).toBeUndefined();
  expect(pathAt(roots, '/absolutely/a.js')).toBeUndefined();
});
