import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createSettings } from '../settings/settings.js';
import { FileList } from './file-list.js';
import { loadOrder } from './load-order.js';
import { toPatterns } from './patterns.js';

const root = resolve('/nowhere/project');

function listOf(values) {
  const settings = createSettings();
  settings.set({ basePath: root, ...values });
  return new FileList(root, settings);
}

test('the first entry that matches decides', () => {
  const list = listOf({
    files: [
      { pattern: 'lib/data.js', included: false },
      { pattern: 'lib/off.js', served: false },
      'lib/*.js',
      false,
    ],
    exclude: ['**/old*'],
  });
  const roles = ['lib/data.js', 'lib/off.js', 'lib/a.js', 'lib/old.js', 'lib/.hidden.js'].map((path) =>
    list.roleOf(path),
  );
  expect(roles).toEqual(['served', undefined, 'source', undefined, undefined]);
});

test.each([
  ['test/entry.js', 'bundled-spec'],
  ['app/main.ts', 'bundled-source'],
  ['app/main.test.ts', 'bundled-spec'],
  ['test/a.spec.js', 'spec'],
  ['test/cartSpec.js', 'spec'],
  ['test/setup.js', 'library'],
  ['src/latest.js', 'source'],
  ['src/a.coffee', 'converted'],
  ['src/part.dom', 'converted'],
  ['src/chart.min.js', 'library'],
  ['node_modules/x/x.test.js', 'library'],
  ['../other/a.js', 'library'],
])('%s is %s', (path, role) => {
  const preprocessors = {
    'test/entry.js': ['eslint', 'webpack'],
    'app/*': 'webpack',
    '**/*.coffee': 'coffee',
  };
  expect(listOf({ files: ['../**/*'], preprocessors }).roleOf(path)).toBe(role);
});

test('preprocessors of all globs join, by priority, unless the entry has nocache', () => {
  const list = listOf({
    files: [{ pattern: 'raw.js', nocache: true }, '*.js'],
    preprocessors: { '*.js': ['a', 'b'], 'x.*': ['c', 'a'] },
    preprocessor_priority: { c: 1 },
  });
  expect(list.preprocessorsOf('x.js')).toEqual(['c', 'a', 'b']);
  expect(list.preprocessorsOf('raw.js')).toEqual([]);
});

test('exactly one pattern takes each file', () => {
  const { files, tests } = toPatterns(
    listOf({ files: ['test/a.js', 'test/*.js'], preprocessors: { 'test/b*': ['webpack'] } }),
  );
  const takers = (patterns, path) => patterns.filter(({ when }) => when(path));
  expect(takers([...files, ...tests], 'test/a.js')).toMatchObject([
    { pattern: 'test/a.js', order: 1, load: true },
  ]);
  expect(takers(tests, 'test/b.js')).toMatchObject([{ pattern: 'test/*.js', order: 2, load: false }]);
  expect(takers(files, 'test/b.js')).toEqual([]);
});

test('karma-webpack 5 sorts the files of an entry by name, and 4 by path', () => {
  const list = listOf({ files: ['z.js', '**/*.js'], preprocessors: { '**/*.js': 'webpack' } });
  const sorted = (byName) =>
    [...loadOrder(list, ['b/a.js', 'a/b.js', 'z.js'], { byName })]
      .sort((a, b) => a[1] - b[1])
      .map(([path]) => path);
  expect(sorted(true)).toEqual(['z.js', 'b/a.js', 'a/b.js']);
  expect(sorted(false)).toEqual(['z.js', 'a/b.js', 'b/a.js']);
});
