import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createProject, lines, scriptConfig, until } from './harness/project.js';

const PLAIN = { NO_COLOR: '', FORCE_COLOR: undefined, GITHUB_ACTIONS: '' };
const FILES = {
  'wallaby.js': scriptConfig(`env: { type: 'node' }`),
  'src/stock.js': lines(
    'exports.take = () => {',
    "  throw new Error('no ink, 100% <gone>'); // \x1b[2J",
    '};',
  ),
  'test/cart.spec.js': lines(
    `const { deepStrictEqual } = require('assert');`,
    `describe('cart', () => {`,
    `  it('takes', () => require('../src/stock').take());`,
    `  it('compares', () => deepStrictEqual({ pens: 1, pads: 2 }, { pens: 1, pads: 3 }));`,
    String.raw`  it('has an odd \x1b[31mname\0\ud800', () => console.log('\x1b]0;title\x07seen\n::error::forged'));`,
    `  it.skip('waits', () => {});`,
    `});`,
  ),
  'test/broken.spec.js': `throw new Error('at load');`,
};
const hasXmllint = !spawnSync('xmllint', ['--version']).error;

it('reports one run to people, to GitHub and as JUnit, and lets no control through', async () => {
  const project = createProject(FILES);
  const args = ['run', '--cache-dir', project.cacheDir, '--reporter', 'junit=out/junit.xml'];
  const env = { ...PLAIN, GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project.home };
  const { stdout, exit } = await project.command([...args, '--coverage', '--profile'], env);
  expect(exit).toBe(1);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  expect(stdout).toMatch(/✗ cart › takes[^]*src\/stock\.js:2:9[^]*> 2 │ {3}throw new Error/);
  expect(stdout).toMatch(/- expected {2}\+ actual[^]*- +"?pads"?: 3[^]*\+ +"?pads"?: 2/);
  expect(stdout).toMatch(/Coverage +Statements.*\n +src\/stock\.js +100%[^]*Profile/);
  expect(stdout).toMatch(/FAIL {2}1 error, 2 failed, 1 passed, 1 skipped .*\n$/);
  expect(stdout).toContain('::error file=project/src/stock.js,line=2,col=9,title=cart › takes::');
  expect(stdout).toContain('no ink, 100%25 <gone>%0A');
  expect(stdout).not.toContain('::error::forged');

  // Nothing has changed, so nothing runs; the file still describes the whole project.
  const again = await project.command([...args, '--changed', '--reporter', 'json'], env);
  expect(JSON.parse(again.stdout).tests).toEqual([]);
  expect(again.stderr).toContain('::error file=project/src/stock.js');
  const xml = project.read('out/junit.xml');
  expect(xml).toContain('<testsuites name="tammar" tests="5" failures="2" errors="1"');
  expect(xml).toMatch(/<failure message=".*no ink, 100% &lt;gone&gt;"/);
  expect(xml).toContain('name="cart › has an odd name\ufffd\ufffd"');
  if (hasXmllint) expect(spawnSync('xmllint', ['--noout', '-'], { input: xml }).status).toBe(0);
});

it("writes coverage into the project itself, and leaves the user's files alone", async () => {
  const project = createProject({ ...FILES, 'index.html': 'mine' });
  const args = ['run', '--cache-dir', project.cacheDir, '--coverage-dir'];
  const { stdout } = await project.command([...args, '.'], { ...PLAIN, FORCE_COLOR: '1' });
  expect(stdout).toContain('\x1b[31m');
  expect(project.read('index.html')).toBe('mine');
  expect(project.read('lcov.info')).toMatch(/SF:src.stock\.js/);
  expect(project.read('coverage-html/stock.js.html')).toContain('no ink');
  expect(Object.keys(JSON.parse(project.read('coverage-final.json')))).toEqual([
    join(project.dir, 'src/stock.js'),
  ]);

  project.write({ 'notes/lcov.info': 'mine' });
  for (const [place, cause] of [
    ['index.html/coverage', 'a file is in the way'],
    ['notes', 'is not a coverage report'],
  ]) {
    expect(await project.command([...args, place])).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining(cause),
    });
  }
});

it('has the coverage of an edit in place by its settled line, and the pages soon after', async () => {
  const project = createProject(FILES);
  const watch = project.watch();
  await watch.settled();
  project.write({
    'src/stock.js': lines('exports.take = () => 1;', 'exports.give = () => {', '  return "back";', '};'),
  });
  await watch.settled();
  expect(project.missedLines('src/stock.js')).toEqual([3]);
  const page = join(project.coverageDir, 'stock.js.html');
  await until(() => fs.existsSync(page) && fs.readFileSync(page, 'utf8').includes('"back"'));
});

it('goes on watching when a coverage report cannot be written', async () => {
  const project = createProject(FILES);
  const lcov = join(project.coverageDir, 'lcov.info');
  const watch = project.watch();
  await until(() => fs.existsSync(join(project.coverageDir, 'stock.js.html')));
  fs.rmSync(lcov);
  fs.mkdirSync(lcov);
  project.write({ 'src/stock.js': 'exports.take = () => 1;' });
  await until(() => watch.stderr.includes('it is a folder'));

  fs.rmdirSync(lcov);
  project.write({ 'src/stock.js': '\nexports.take = () => 2;' });
  await until(() => fs.existsSync(lcov) || watch.exit !== undefined);
  expect(fs.readFileSync(lcov, 'utf8')).toContain('DA:2,');
});
