import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { createProject, lines, scriptConfig, startCommand, until } from './harness/project.js';

const config = (more = '', before = '') => scriptConfig(`env: { type: 'node' }, ${more}`, before);
const FILES = {
  'wallaby.js': config(),
  'src/math.js': lines(
    'exports.add = (a, b) => {',
    '  return a + b;',
    '};',
    'exports.unused = () => {',
    '  return 0;',
    '};',
  ),
  'test/add.spec.js': `const { add } = require('../src/math'); it('adds', () => add(1, 2)); it('idles', () => {});`,
  'test/other.spec.js': `it('is another', () => {});`,
};
const names = ({ tests }) => tests.map(({ name }) => name.at(-1)).sort();

/** A config that tells which process loaded it. */
const TELLS_PID = `console.log('engine', process.pid);`;
const enginePid = (seen) => Number([...seen.stderr.matchAll(/engine (\d+)/g)].at(-1)?.[1]);
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe('arguments', () => {
  it('answers --help, --version and mistakes without a config', async () => {
    const { command } = createProject();
    expect(await command(['--version'])).toMatchObject({
      exit: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
    });
    expect((await command(['why', '--help'])).stdout).toContain('Usage: tammar why FILE[:LINE]');
    expect(await command(['run', '--chnged'])).toMatchObject({
      exit: 2,
      stdout: '',
      stderr: 'tammar: There is no flag --chnged. Did you mean --changed?\n',
    });
    expect(await command([])).toMatchObject({ exit: 2, stderr: expect.stringContaining('tammar init') });
  });

  it('narrows a run by file and by name, with a config of any name', async () => {
    const project = createProject({ ...FILES, 'settings.js': config() });
    expect(names((await project.run(['./test/oth*', 'wallaby.js'])).report)).toEqual(['is another']);
    project.remove('wallaby.js');
    const { report } = await project.run(['--config', 'settings.js', 'test/add.spec.js', '--grep', 'dd']);
    expect(names(report)).toEqual(['adds']);
  });

  it('says why a file or a line is covered', async () => {
    const { command, cacheDir } = createProject(FILES);
    const why = (...args) => command(['why', ...args, '--cache-dir', cacheDir]);
    expect((await why('src/math.js:2')).stdout).toMatch(
      /^1 test covers src\/math\.js:2\n[^]*add\.spec\.js\n {2}✓ adds/,
    );
    expect((await why('./src/math.js:5', '--reporter', 'json')).reports[0].tests).toEqual([]);
    expect(await why('src/none.js')).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining('no file src/none.js'),
    });
  });
});

describe('the engine', () => {
  it('keeps what a config prints off standard output, and plain', async () => {
    const noise = String.raw`process.stdout.write('\x1b[2Jloud\x07'); require('child_process').execSync('echo child', { stdio: 'inherit' });`;
    const { stdout, stderr, exit } = await createProject({ ...FILES, 'wallaby.js': config('', noise) }).run();
    expect(JSON.parse(stdout)).toMatchObject({ run: 1, settled: true, ok: true });
    expect([exit, stderr]).toEqual([0, expect.stringContaining('loud\ufffdchild')]);
  });

  it('is never green when it ends early', async () => {
    const project = createProject({ ...FILES, 'wallaby.js': '\nprocess.exit(0);' });
    expect(await project.run()).toMatchObject({
      exit: 2,
      stdout: '',
      stderr: expect.stringMatching(/wallaby\.js:2: .*process\.exit\(0\)/),
    });

    project.write({ 'wallaby.js': 'module.exports = () => new Promise(() => {});' });
    expect(await project.run()).toMatchObject({ exit: 2, stderr: expect.stringContaining('never settles') });

    const late = `postprocessor: () => new Promise(() => setTimeout(() => { throw new Error('too late'); }))`;
    project.write({ 'wallaby.js': config(late) });
    expect(await project.run()).toMatchObject({
      exit: 1,
      report: {
        ok: false,
        errors: [{ message: expect.stringContaining('too late'), file: 'wallaby.js', line: 2 }],
      },
    });
  });

  it('is replaced in a watch when the config changes or breaks, or when it is killed', async () => {
    const project = createProject({ ...FILES, 'wallaby.js': config('', TELLS_PID) });
    const watch = project.watch(['test/add.spec.js']);
    await watch.settled();

    project.write({ 'wallaby.js': 'module.exports = {' });
    expect((await watch.settled()).report).toMatchObject({ ok: false, errors: [{ file: 'wallaby.js' }] });
    project.write({ 'wallaby.js': config('debug: false', TELLS_PID) });
    expect(names((await watch.settled(({ ok }) => ok)).report)).toEqual(['adds', 'idles']);

    process.kill(enginePid(watch), 'SIGKILL');
    expect((await watch.settled()).report).toMatchObject({ ok: false, summary: { passed: 0 } });
    project.write({ 'wallaby.js': config('', TELLS_PID) });
    expect((await watch.settled()).report).toMatchObject({ ok: true, summary: { passed: 2 } });
    const runs = watch.reports.map(({ run }) => run);
    expect(runs).toEqual([...new Set(runs)].sort((a, b) => a - b));

    const last = enginePid(watch);
    expect(await watch.stop()).toBe(143);
    expect(isRunning(last)).toBe(false);
  });

  it.each([
    ['at rest', ''],
    ['in an endless loop', 'for (;;);'],
  ])('ends by itself, %s, when the command is killed', async (_state, then) => {
    const watch = createProject({ ...FILES, 'wallaby.js': config('', TELLS_PID + then) }).watch();
    const pid = await until(() => enginePid(watch));
    watch.child.kill('SIGKILL');
    await until(() => !isRunning(pid));
    expect(await watch.ended).toBe('SIGKILL');
  });

  it('ends a watch whose reader has gone, without a crash', async () => {
    const { dir, cacheDir } = createProject(FILES);
    const watch = startCommand(['watch', '--cache-dir', cacheDir], { cwd: dir });
    watch.child.stdout.destroy();
    expect(await once(watch.child, 'exit')).toEqual([141, null]);
    expect(watch.stderr).not.toContain('EPIPE');
  });
});
