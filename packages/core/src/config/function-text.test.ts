import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { functionText } from './function-text.js';

test.for([
  'a: function (n) { return n + 1; }',
  'a: n => n + 1',
  'a(n) { return n + 1; }',
  "async 'a'(n) { return n + 1; }",
])('sends { %s }', async (source) => {
  expect(await runInNewContext(functionText('setup', runInNewContext(`({ ${source} }).a`)))(1)).toBe(2);
});

test('refuses a function that has no text', () => {
  expect(() => functionText('setup', Math.abs.bind(null))).toThrow(/"setup".*plain function/);
});
