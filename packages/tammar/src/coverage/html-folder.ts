// The HTML report may share a folder with the user's files. Its own carry a mark, and only those are replaced.
import fs from 'node:fs';
import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { JSON_FILE, readStart, SHARD_FILE } from './layout.js';

const MARK = 'Written by tammar, and replaced by its next run.';
const COMMENTS: Record<string, string> = {
  '.html': `<!-- ${MARK} -->`,
  '.css': `/* ${MARK} */`,
  '.js': `/* ${MARK} */`,
};

/** Files that a folder for reports may hold: other reports, and notes. */
const HARMLESS = /^\.|\.(xml|info|txt|log|tmp)$/;

/** `dir` itself if it is only for reports, and otherwise a folder inside it. `others` are this run's own files. */
export function chooseHtmlFolder(dir: string, others: string[]): string {
  const isHarmless = (path: string): boolean =>
    [HARMLESS, SHARD_FILE].some((kind) => kind.test(basename(path))) ||
    [join(dir, JSON_FILE), ...others].includes(path);
  for (let attempt = 0; ; attempt++) {
    const folder = attempt ? join(dir, attempt > 1 ? `coverage-html-${attempt}` : 'coverage-html') : dir;
    const index = join(folder, 'index.html');
    if (!mayWrite(dir, index)) continue;
    if (fs.existsSync(index) || !fs.existsSync(folder)) return folder;
    if (fs.readdirSync(folder).every((name) => isHarmless(join(folder, name)))) return folder;
  }
}

/** Writes one file of the report, unless that would touch a file that is not ours. */
export function writeOwnFile(folder: string, name: string, content: string | Buffer): void {
  const path = join(folder, name);
  if (!mayWrite(folder, path)) return;
  const comment = COMMENTS[extname(name)];
  const marked = comment ? `${comment}\n${content}` : content;
  // Assets never change, and writing them again would wake whatever watches the folder.
  if (Buffer.isBuffer(content) && fs.existsSync(path) && fs.readFileSync(path, 'utf8') === marked) return;
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, marked);
}

/** Whether `path` is free or ours, and is reached from `root` through plain folders only. */
function mayWrite(root: string, path: string): boolean {
  let current = root;
  for (const part of relative(root, path).split(sep)) {
    if (part === '..') return false;
    current = join(current, part);
    const stats = fs.lstatSync(current, { throwIfNoEntry: false });
    if (!stats) return true;
    if (current === path ? !stats.isFile() : !stats.isDirectory()) return false;
  }
  return readStart(path)?.split('\n', 1)[0] === COMMENTS[extname(path)];
}
