import { execFileSync, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createProject, REPO, scriptConfig } from './harness/project.js';

const { run, watch, TammarError } = createRequire(import.meta.url)('../packages/tammar');

const config = (tests) =>
  `module.exports = { files: ['src/*'], tests: ['${tests}'], env: { type: 'node' } };`;
const FILES = {
  'wallaby.js': scriptConfig(`env: { type: 'node' }`),
  'src/one.js': 'exports.one = () => 1;',
  'test/one.spec.js': `it('is one', () => require('assert').equal(require('../src/one').one(), 1));`,
  'test/two.spec.js': `it('is two', () => {});`,
};

it('runs once, with the session open until the loop ends', async () => {
  const { dir: cwd, cacheDir } = createProject(FILES);
  const session = run({ cwd, cacheDir, files: ['test/one.spec.js'] });
  const covering = [];
  for await (const event of session) {
    if (event.type === 'report') covering.push(...(await session.testsCovering('src/one.js')));
  }
  expect(covering).toMatchObject([{ name: ['is one'], status: 'passed' }]);

  await expect(run({ cwd, config: 'none.js' }).result()).rejects.toThrow(TammarError);
  await expect(run({ cwd: createProject().dir })[Symbol.asyncIterator]().next()).rejects.toMatchObject({
    code: 'no-config',
  });
});

it('watches, and carries unsaved text over a change of config', async () => {
  const project = createProject(FILES);
  const session = watch({ cwd: project.dir, cacheDir: project.cacheDir });
  onTestFinished(() => session.close());
  const steps = [
    () => session.setUnsaved('src/one.js', 'exports.one = () => 2;'),
    () => project.write({ 'wallaby.js': config('test/one.spec.js') }),
    () => session.close(),
  ];
  const seen = [];
  for await (const event of session) {
    if (event.type !== 'report' || !event.report.settled) continue;
    seen.push(event);
    await steps.shift()();
  }
  expect(seen.map(({ report }) => [report.summary.passed, report.summary.failed])).toEqual([
    [2, 0],
    [1, 1],
    [0, 1],
  ]);
  expect(seen[2].replaced).toContain('test/two.spec.js');
});

it('costs a config little, by require and by import', () => {
  const script = `
    import { createRequire } from 'node:module';
    import { defineConfig, run, watch, TammarError } from 'tammar';
    console.log(Object.keys(createRequire(import.meta.url).cache).length, defineConfig(1));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: createProject().dir,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  const [modules, config] = String(printed).split(' ').map(Number);
  expect(config).toBe(1);
  expect(modules).toBeLessThan(8);
});

it('gives a config its types', () => {
  const { dir } = createProject({
    'tammar.config.ts': `import { defineConfig } from 'tammar';
      export default defineConfig((wallaby) => {
        // @ts-expect-error
        wallaby.compilers.cobol();
        return {
          tests: ['test/*.ts'],
          env: { type: 'browser' },
          compilers: { '**/*.ts': wallaby.compilers.typeScript() },
          postprocessor: wallaby.postprocessors.webpack({}, { setupFiles: ['setup.ts'] }),
          setup: () => window.__moduleBundler.loadTests(),
        };
      });`,
  });
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'tammar.config.ts'];
  const tsc = spawnSync(process.execPath, [join(REPO, 'node_modules/typescript/bin/tsc'), ...flags], {
    cwd: dir,
  });
  expect([String(tsc.stdout), tsc.status]).toEqual(['', 0]);
});
