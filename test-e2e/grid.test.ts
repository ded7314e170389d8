import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { canRun, descendants } from '../packages/runner/test/machine.js';
import { GRID_PROGRAMS, NODE_FLAGS, startGrid } from '../packages/runner/test/selenium-grid.js';
import { waitingSuite } from '../packages/runner/test/waiting-suite.js';
import { createProject, lines, scriptConfig, until } from './harness/project.js';

const ENV = `env: { params: { runner: '${NODE_FLAGS.join(' ')}' } },`;

describe.runIf(canRun(...GRID_PROGRAMS))('a hub with two nodes', () => {
  let grid, flags;
  beforeAll(async () => {
    grid = await startGrid();
    flags = ['--grid', grid.url, '--grid-address', '127.0.0.1'];
  });
  afterAll(() => grid?.close());

  test("a lost node's spec file runs on the other", async () => {
    const project = createProject(waitingSuite(ENV));
    const running = project.run(flags);
    await Promise.race([running, until(() => project.exists('waiting'))]);
    project.write({ released: '' });
    await grid.nodes.find(({ child }) => descendants(child.pid).length > 0).kill();

    const { report } = await running;
    expect(report.tests.map(({ status }) => status)).toEqual(['passed', 'passed', 'passed']);
  });

  test('more workers than slots take turns, with mapped stacks and coverage, and free every slot', async () => {
    const spec = (load) => `it('weighs ${load}', () => expect(weigh(${load})).toBe(${load}));`;
    const project = createProject({
      'wallaby.js': scriptConfig(`${ENV} workers: 3`),
      'src/weigh.js': lines(
        'function weigh(load) {',
        `  if (load < 0) throw new Error('too light');`,
        '  if (load > 9)',
        '    return 9;',
        '  return load;',
        '}',
      ),
      'test/a.spec.js': spec(1),
      'test/b.spec.js': spec(2),
      'test/c.spec.js': spec(-1),
    });
    const { report } = await project.run(flags);

    expect(report.summary).toEqual({ passed: 2, failed: 1, skipped: 0 });
    expect(report.tests.flatMap(({ errors }) => errors)).toMatchObject([{ file: 'src/weigh.js', line: 2 }]);
    expect(project.missedLines('src/weigh.js')).toEqual([4]);
    const survivor = grid.nodes.find(({ child }) => child.signalCode === null);
    await until(() => descendants(survivor.child.pid).length === 0);
  });
});
