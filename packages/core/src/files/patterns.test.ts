import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Patterns } from './patterns.js';

const projectDir = realpathSync(mkdtempSync(join(tmpdir(), 'tammar-test-')));
mkdirSync(join(projectDir, 'app/[id] (old)'), { recursive: true });
afterAll(() => rmSync(projectDir, { recursive: true }));

const list = (globs) =>
  globs.map((glob, order) => ({ pattern: glob.replace(/^!/, ''), ignore: glob[0] === '!', order }));
const patterns = (files, tests = []) => new Patterns({ files: list(files), tests: list(tests), projectDir });

test.for([
  [
    'src/**/*.js',
    ['src/a.js', 'src/x/y/a.js'],
    ['a.js', 'src/.a.js', 'src/node_modules/p/a.js', 'src/a.js~'],
  ],
  ['**/*.js', ['a.js', 'x/a.js'], ['../a.js', 'node_modules/p/a.js']],
  ['./src/*.{js,ts}', ['src/a.ts'], ['src/x/a.ts']],
  ['src\\**\\*.js', ['src/x/a.js'], ['lib/a.js']],
  ['node_modules/p/dist/*.js', ['node_modules/p/dist/a.js'], ['node_modules/q/dist/a.js']],
  ['../shared/**', ['../shared/x/a.js'], ['shared/a.js']],
  [join(projectDir, 'src/*.js'), ['src/a.js'], ['a.js']],
  ['app/[id] (old)/*.js', ['app/[id] (old)/a.js'], ['app/i old/a.js']],
  ['lib/a+b.js', ['lib/a+b.js'], ['lib/aab.js']],
])('%s', ([glob, inside, outside]) => {
  const one = patterns([glob]);
  expect([...inside, ...outside].filter((file) => one.match(file))).toEqual(inside);
});

test('the first pattern decides, an exclusion holds anywhere in its own list, and a file in both is a test', () => {
  const all = patterns(['!src/old.js', 'src/a.js', 'src/*.js'], ['src/*.spec.js', '!src/fixture.spec.js']);
  expect(all.match('src/a.js')).toMatchObject({ test: false, pattern: { order: 1 } });
  expect(all.match('src/old.js')).toBeUndefined();
  expect(all.match('src/a.spec.js')?.test).toBe(true);
  expect(all.match('src/fixture.spec.js')?.test).toBe(false);
});

test('only folders that could hold a match are entered', () => {
  const all = patterns(['src/**/*.js', 'lib/*/index.js']);
  const folders = [
    'src',
    'src/a/b',
    'lib',
    'lib/a',
    'lib/a/b',
    'src/node_modules',
    'src/.git',
    'docs',
    'src2',
  ];
  expect(folders.filter((folder) => all.mayHold(folder))).toEqual(['src', 'src/a/b', 'lib', 'lib/a']);
});
