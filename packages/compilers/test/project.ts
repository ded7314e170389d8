import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const require = createRequire(import.meta.url);
export const lines = (...each) => each.join('\n');

/** Point this at another `node_modules` to hold other versions of the tools to the same tests. */
const TOOLS = process.env.TAMMAR_TEST_TOOLS ?? resolve(import.meta.dirname, '../../../node_modules');

/** The built compilers of a temp folder that holds these files. */
export function project(files = {}, { installed = true } = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tammar-compilers-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  if (installed) fs.symlinkSync(TOOLS, join(dir, 'node_modules'), 'junction');
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(dir, path)), { recursive: true });
    fs.writeFileSync(join(dir, path), content);
  }
  return { dir, ...require('@tammar/compilers').createCompilers(dir) };
}
