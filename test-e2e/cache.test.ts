import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject, scriptConfig, webpackConfig } from './harness/project';

const PROJECT = {
  'wallaby.js': webpackConfig(),
  'src/one.js': 'export const one = () => 1;',
  'test/one.spec.js': `import { one } from '../src/one'; it('is one', () => expect(one()).toBe(1));`,
  'test/bad.spec.js': `it('stays broken', () => expect(1).toBe(2));`,
};
const NO_BROWSER = { CHROME_BIN: '/nowhere/chrome' };
const filesBelow = (dir) =>
  fs
    .readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

test('--changed goes by content, in a checkout at another path, and a damaged cache is rebuilt', async () => {
  const first = createProject(PROJECT);
  await first.run();
  const project = createProject(PROJECT);
  fs.cpSync(first.cacheDir, project.cacheDir, { recursive: true });

  const unchanged = await project.run(['--changed'], NO_BROWSER);
  expect([unchanged.exit, unchanged.report.tests, unchanged.report.summary]).toEqual([
    1,
    [],
    { passed: 1, failed: 1, skipped: 0 },
  ]);
  expect(project.coverage('src/one.js').s).toEqual(first.coverage('src/one.js').s);

  // A narrowed run must not cost the cache what it knows of the rest.
  expect((await project.run(['--grep', 'is one'])).report.summary).toEqual({
    passed: 1,
    failed: 0,
    skipped: 0,
  });
  project.write({ 'src/one.js': 'export const one = () => 2;' });
  const changed = await project.run(['--changed']);
  expect([changed.report.tests.map(({ file }) => file), changed.report.summary.failed]).toEqual([
    ['test/one.spec.js'],
    2,
  ]);

  for (const file of filesBelow(project.cacheDir))
    fs.truncateSync(file, Math.floor(fs.statSync(file).size / 2));
  expect((await project.run(['--changed'])).report.tests).toHaveLength(2);
});

test('compiled files are kept by content, until the config, a variable that it reads or a tool’s config changes', async () => {
  const preprocessor = `env: { type: 'node' }, preprocessors: { 'src/*.js': (file) => { require('fs').appendFileSync(__dirname + '/../calls', 'x'); return file.content.replace('WORD', require('./word') + (process.env.SUFFIX ?? '')); } }`;
  const project = createProject({
    'wallaby.js': scriptConfig(preprocessor),
    'word.js': `module.exports = 'a';`,
    'src/word.js': `module.exports = 'WORD';`,
    'test/a.spec.js': `it('says it', () => console.log(require('../src/word')));`,
  });
  const state = async (env) => [
    (await project.run([], env)).report.tests[0].logs[0].text,
    project.read('../calls').length,
  ];

  expect([await state(), await state()]).toEqual([
    ['a', 1],
    ['a', 1],
  ]);
  project.write({ 'word.js': `module.exports = 'b';` });
  expect(await state(), 'a module that the preprocessor loads late').toEqual(['b', 2]);
  expect(await state({ SUFFIX: '!' })).toEqual(['b!', 3]);
  project.write({ 'tsconfig.json': '{}' });
  expect(await state()).toEqual(['b', 4]);
});

test('a cache that cannot be written, one in the project itself, and two copies at once', async () => {
  const files = {
    'wallaby.js': scriptConfig(`env: { type: 'node' }`),
    'src/n.js': 'module.exports = 1;',
    'test/a.spec.js': `it('runs', () => require('assert').equal(require('../src/n'), 1));`,
    'not-a-folder': 'mine',
  };
  const project = createProject(files);
  const blocked = await project.command(['run', '--cache-dir', 'not-a-folder/cache']);
  expect([blocked.exit, blocked.stdout + blocked.stderr]).toEqual([
    0,
    expect.stringMatching(/not-a-folder.cache cannot be written/),
  ]);

  const both = await Promise.all([1, 2].map(() => project.command(['run', '--cache-dir', '.'])));
  expect(both.map(({ exit }) => exit)).toEqual([0, 0]);
  for (const [path, text] of Object.entries(files)) expect(project.read(path)).toBe(text);
});
