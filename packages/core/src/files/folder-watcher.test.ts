import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FolderWatcher } from './folder-watcher.js';

const system = vi.hoisted(() => ({ hasWatches: true }));
// The limit on watches is the whole machine's, so using it up for real would break whatever else runs on it.
vi.mock('node:fs', async (original) => {
  const real = await original();
  const watch = (...args) => {
    if (system.hasWatches) return real.watch(...args);
    throw Object.assign(new Error('no watches'), { code: 'ENOSPC' });
  };
  return { ...real, watch };
});

test.for([true, false])(
  'follows a folder that is made, then replaced (watches left: %s)',
  async (hasWatches) => {
    system.hasWatches = hasWatches;
    const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tammar-test-')));
    const seen = new Set();
    const codes = new Set();
    const watcher = new FolderWatcher(
      (path) => seen.add(path),
      (code) => codes.add(code),
    );
    onTestFinished(() => (watcher.close(), fs.rmSync(root, { recursive: true })));
    const reports = async (path, action) => {
      seen.clear();
      action();
      await expect.poll(() => seen.has(join(root, path)), { timeout: 30_000 }).toBe(true);
    };

    watcher.add(join(root, 'a/b'));
    await reports('a', () => fs.mkdirSync(join(root, 'a/b'), { recursive: true }));
    await reports('a/b/one', () => fs.writeFileSync(join(root, 'a/b/one'), '1'));
    await reports('a', () => {
      fs.renameSync(join(root, 'a'), join(root, 'old'));
      fs.mkdirSync(join(root, 'a/b'), { recursive: true });
    });
    await reports('a/b/two', () => fs.writeFileSync(join(root, 'a/b/two'), '2'));
    expect([...codes]).toEqual(hasWatches ? [] : ['ENOSPC']);
  },
);
