import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { toProjectPath } from './project-path.js';

const project = resolve('/no/such/project');

it.each([
  ['./test/a.spec.js', project, 'test/a.spec.js'],
  ['a.spec.js', join(project, 'test'), 'test/a.spec.js'],
  ['test\\**\\*.js', project, 'test/**/*.js'],
  [join(project, 'test'), resolve('/'), 'test'],
  ['test/a.spec.js', resolve('/no'), 'test/a.spec.js'],
  ['!slow/*', join(project, 'test'), '!test/slow/*'],
  ['.', project, '**'],
])('reads %s, typed in %s, as %s', (typed, cwd, expected) => {
  expect(toProjectPath(typed, cwd, project)).toBe(expected);
});
