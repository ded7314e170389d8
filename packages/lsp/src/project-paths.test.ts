import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ProjectPaths } from './project-paths.js';

test('a file is found through a link or not, however its URI is spelt, and is given back under the root', () => {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'tammar-paths-')));
  onTestFinished(() => rmSync(home, { recursive: true }));
  mkdirSync(join(home, 'real/app'), { recursive: true });
  for (const link of ['root', 'other']) symlinkSync(join(home, 'real'), join(home, link), 'junction');
  const paths = new ProjectPaths(join(home, 'root'), join(home, 'real/app'));
  const uri = (path) => pathToFileURL(join(home, path)).href;

  for (const way of ['root', 'other', 'real'])
    expect(paths.fileOf(uri(`${way}/app/a/#é?.js`))).toBe('a/#é?.js');
  expect(paths.fileOf(`${uri('root/app')}/%40%c3%a9.js`)).toBe('@é.js');
  expect(paths.fileOf('untitled:Untitled-1')).toBeUndefined();
  expect(paths.uriOf('a/#é?.js')).toBe(uri('root/app/a/#é?.js'));
  expect(paths.uriOf('../../shared.js')).toBe(uri('shared.js'));
});
