import { expect, test } from 'vitest';
import { resolveConfig } from './resolve-config.js';

function resolved(config) {
  const notices = [];
  const defaults = { files: { load: false }, tests: {} };
  return {
    notices,
    ...resolveConfig(
      { tests: [], ...config },
      { projectDir: '/app', defaults, notice: (text) => notices.push(text) },
    ),
  };
}

test('order runs on from files into tests, past the exclusions', () => {
  const { files, tests } = resolved({
    files: ['a', '!b', { pattern: 'c', ignore: true }, { pattern: 'd', load: true }],
    tests: ['e'],
  });
  const included = [...files, ...tests].filter(({ ignore }) => !ignore);
  expect(included.map(({ pattern, order, load }) => [pattern, order, load])).toEqual([
    ['a', 1, false],
    ['d', 2, true],
    ['e', 3, true],
  ]);
});

test('a retired browser is read as Chrome, without its executable or its flags', () => {
  const { env, notices } = resolved({
    env: { kind: 'phantomjs', runner: '/bin/phantomjs', params: { runner: '--web-security=false' } },
  });
  expect([env.kind, env.runner, env.flags, notices]).toEqual([
    'chrome',
    undefined,
    [],
    [expect.stringContaining('phantomjs')],
  ]);
});

test('node has its own default framework, flags and variables', () => {
  const { env, framework } = resolved({
    env: { type: 'node', params: { runner: '-a  -b', env: 'A=1; B=x=y;' } },
  });
  expect([framework.name, env.flags, env.variables]).toEqual(['mocha', ['-a', '-b'], { A: '1', B: 'x=y' }]);
  expect(resolved({ testFramework: 'Jasmine@2.3.4' }).framework).toMatchObject({
    name: 'jasmine',
    version: '2.3.4',
  });
});
