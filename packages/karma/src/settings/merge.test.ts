import { expect, test } from 'vitest';
import { merge } from './merge.js';

test('merges plain objects, and replaces arrays and instances', () => {
  const plugin = new (class Plugin {})();
  const source = { client: { args: ['b'], mocha: { ui: 'tdd' } }, port: undefined, plugin };
  const merged = merge({ client: { args: ['a', 'c'], kept: true }, port: 1 }, source);

  expect(merged).toEqual({ client: { args: ['b'], kept: true, mocha: { ui: 'tdd' } }, port: 1, plugin });
  expect(merged.plugin).toBe(plugin);
  expect(merged.client.mocha).not.toBe(source.client.mocha);
});
