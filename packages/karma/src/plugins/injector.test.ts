import { expect, test } from 'vitest';
import { Injector } from './injector.js';

const injectorOf = (providers) =>
  new Injector(
    (name) => ({ config: ['value', { files: ['a'], client: {} }], args: ['value', 0], ...providers })[name],
  );

// Built from text, since the test's own compiler would drop the comments.
test.each([
  '(function (config, args) { return [config.files, args]; })',
  '(function (/* config.files */ files, // the list\n args) { return [files, args]; })',
  '(async (config, args = 5) => [config.files, args])',
  'Object.assign((a, b) => [a, b], { $inject: ["config.files", "args"] })',
])('injects %s', async (text) => {
  expect(await injectorOf({ 'framework:x.y': ['factory', (0, eval)(text)] }).get('framework:x.y')).toEqual([
    ['a'],
    0,
  ]);
});

test('constructs a type once, and anew for locals', () => {
  const injector = injectorOf({
    made: ['type', (0, eval)('(class { constructor(args) { this.args = args; } })')],
  });
  expect(injector.get('made')).toBe(injector.get('made'));
  expect(injector.create('made', { args: 7 }).args).toBe(7);
});

test('a setting that is not set is undefined', () => {
  expect(injectorOf({}).get('config.client.mocha.ui')).toBeUndefined();
});

test('names a missing service and a cycle', () => {
  const injector = injectorOf({
    needy: ['factory', (launcher) => launcher],
    loop: ['factory', (loop) => loop],
  });
  expect(() => injector.get('needy')).toThrow('Karma\'s "launcher"');
  expect(() => injector.get('loop')).toThrow('"loop" depends on itself');
});
