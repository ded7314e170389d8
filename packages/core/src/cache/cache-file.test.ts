import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CACHE_FORMAT, readCacheFile, writeCacheFile } from './cache-file.js';

test('a file of another format, or one that still parses after damage, reads as nothing', () => {
  const dir = mkdtempSync(join(tmpdir(), 'tammar-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const path = join(dir, 'results');
  writeCacheFile(path, { status: 'failed' });
  expect(readCacheFile(path)).toEqual({ status: 'failed' });

  const text = readFileSync(path, 'utf8');
  for (const damaged of [
    text.replace('failed', 'passed'),
    text.replace(`cache ${CACHE_FORMAT}`, 'cache 0'),
    '',
  ]) {
    writeFileSync(path, damaged);
    expect(readCacheFile(path)).toBeUndefined();
  }
});
