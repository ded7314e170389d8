import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { canRun } from '../packages/runner/test/machine.js';
import { createProject, lines, scriptConfig, webpackConfig } from './harness/project.js';

test.runIf(canRun('firefox|firefox-esr'))('Firefox gives mapped stacks, logs and coverage', async () => {
  const project = createProject({
    'wallaby.js': webpackConfig(),
    'src/weigh.js': lines(
      'export function weigh(load) {',
      `  if (load < 0) throw new Error('too light');`,
      '  return load;',
      '}',
    ),
    'test/a.spec.js': lines(
      `import { weigh } from '../src/weigh';`,
      `it('is Firefox', () => { console.log('here'); expect(navigator.userAgent).toContain('Firefox'); });`,
      `it('throws', () => weigh(-1));`,
      `it('fails', () => expect(1).toBe(2));`,
    ),
  });
  const { report } = await project.run(['--browser', 'firefox']);

  expect(report.tests).toMatchObject([
    { status: 'passed', logs: [{ text: 'here', file: 'test/a.spec.js', line: 2 }] },
    { status: 'failed', errors: [{ file: 'src/weigh.js', line: 2 }] },
    { status: 'failed', errors: [{ file: 'test/a.spec.js', line: 4 }] },
  ]);
  expect(project.missedLines('src/weigh.js')).toEqual([3]);
});

test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'with no browser on the PATH, two runs at once unpack one headless shell and use it',
  async () => {
    const files = {
      'wallaby.js': scriptConfig(),
      'test/a.spec.js': `it('draws text', () => {
        expect(document.createElement('canvas').getContext('2d').measureText('hop').width).toBeGreaterThan(0);
        expect(navigator.userAgent).toContain('HeadlessChrome/147');
      });`,
    };
    const projects = [createProject(files), createProject(files)];
    const cache = join(projects[0].home, 'user-cache');
    const bare = { PATH: '', CHROME_BIN: '', XDG_CACHE_HOME: cache };
    const runs = await Promise.all(projects.map((project) => project.run([], bare)));

    for (const { report, stderr } of runs)
      expect(report?.summary, stderr).toEqual({ passed: 1, failed: 0, skipped: 0 });
    expect(readdirSync(join(cache, 'tammar'))).toEqual(['headless-shell-147.0.0']);
  },
);
