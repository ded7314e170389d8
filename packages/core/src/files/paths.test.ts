import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { isWithin, projectPath, servedPath } from './paths.js';

test('Windows paths are reported with slashes', () => {
  expect(projectPath('C:\\app', 'c:\\app\\src\\a.js', win32)).toBe('src/a.js');
  expect(['C:\\app\\a', 'C:\\apple'].map((path) => isWithin('C:\\app', path, win32))).toEqual([true, false]);
  expect(isWithin('C:\\', 'C:\\app', win32)).toBe(true);
});

test('a file above the project is served below the root', () => {
  expect(servedPath('../../lib/a..js')).toBe('__up__/__up__/lib/a..js');
});
