import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject, lines, scriptConfig, startCommand, until, webpackConfig } from './harness/project';

const text = (head) =>
  lines(
    '// Café',
    `${head} (quiet) {`,
    '  if (quiet) {',
    '    return;',
    '  }',
    `  throw new Error('déjà vu');`,
    '}',
  );
const FORMS = {
  clean: (source) => source,
  'bom crlf': (source) => `\ufeff${source.replaceAll('\n', '\r\n')}`,
  '[utf16] (le) 5%': (source) => Buffer.from(`\ufeff${source}`, 'utf16le'),
  'utf16 #be é': (source) => Buffer.from(`\ufeff${source}`, 'utf16le').swap16(),
};

test.for([
  ['script tags', scriptConfig(), (n) => `window.f${n} = function`, (n) => `f${n}`],
  [
    'webpack',
    webpackConfig(),
    () => 'module.exports = function',
    (_, name) => `require('../src/${name.replace('#', '\\0#')}/a.js')`,
  ],
])('%s: files as people save and name them give the same lines', async ([, config, head, call]) => {
  const project = createProject({
    'wallaby.js': config,
    'src/latin.js': Buffer.from(`\nvar word = 'caf\xe9';`, 'latin1'),
  });
  const names = Object.keys(FORMS);
  for (const [n, name] of names.entries()) {
    project.write({
      [`src/${name}/a.js`]: FORMS[name](text(head(n))),
      [`test/${name}.spec.js`]: FORMS[name](`\nit('throws', () => ${call(n, name)}(false));`),
    });
  }
  const { report } = await project.run();
  expect(report.errors).toEqual([]);
  expect(report.warnings).toMatchObject([
    { file: 'src/latin.js', line: 2, message: expect.stringMatching(/not UTF-8/) },
  ]);
  for (const name of names) {
    expect(
      report.tests.find(({ file }) => file === `test/${name}.spec.js`),
      name,
    ).toMatchObject({
      line: 2,
      errors: [{ message: expect.stringContaining('déjà vu'), file: `src/${name}/a.js`, line: 6 }],
    });
    expect(project.missedLines(`src/${name}/a.js`), name).toEqual([4]);
  }
});

test('a project reached through a link, with linked and outside sources, is watched where the files are', async () => {
  const project = createProject({
    'wallaby.js': scriptConfig(`files: ['../outside/*.js', 'src/**/*.js']`),
    '../outside/a.js': 'var a = 1;',
    '../elsewhere/b.js': 'var b = 1;',
    '../single.js': 'var c = 1;',
    'src/keep.js': '',
    'test/a.spec.js': `it('sums', () => { console.log(a + b + c); expect(1).toBe(1); });`,
  });
  const link = (target, path) => fs.symlinkSync(join(project.home, target), join(project.home, path));
  link('elsewhere', 'project/src/linked');
  link('single.js', 'project/src/c.js');
  link('project/src', 'project/src/loop');
  link('project', 'door');

  const watch = startCommand(
    ['watch', 'door/wallaby.js', '--reporter', 'json', '--cache-dir', project.cacheDir],
    { cwd: project.home },
  );
  const sums = (sum) =>
    until(() => watch.reports.some(({ tests }) => tests[0]?.logs[0]?.text === String(sum)));
  await sums(3);
  for (const [step, [path, name]] of [
    ['outside/a.js', 'a'],
    ['elsewhere/b.js', 'b'],
    ['single.js', 'c'],
  ].entries()) {
    project.write({ [`../${path}`]: `var ${name} = 2;` });
    await sums(4 + step);
  }
  expect(watch.reports.every(({ ok }) => ok)).toBe(true);
});

test('a file beyond the limits is refused by name, and the other tests run', async () => {
  const project = createProject({
    'wallaby.js': scriptConfig(`env: { type: 'node' }`),
    'src/video.mp4': '',
    'src/generated.js': `// ${'x'.repeat(17 * 2 ** 20)}`,
    'test/a.spec.js': `it('runs', () => {});`,
  });
  fs.truncateSync(join(project.dir, 'src/video.mp4'), 300 * 2 ** 20);
  const { report } = await project.run();
  expect(report.errors.map(({ message }) => message).sort()).toEqual([
    expect.stringMatching(/^src\/generated\.js.*16 MB.*instrument: false/),
    expect.stringMatching(/^src\/video\.mp4.*256 MB/),
  ]);
  expect(report.summary.passed).toBe(1);
});
