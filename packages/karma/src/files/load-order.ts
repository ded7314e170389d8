import { posix } from 'node:path';
import type { FileList } from './file-list.js';

/**
 * Gives each path its place in the page. Karma sorts the files of one entry by their paths after preprocessing,
 * and karma-webpack 5 cuts the path of a bundled file down to its name.
 */
export function loadOrder(
  list: FileList,
  paths: string[],
  { byName }: { byName: boolean },
): Map<string, number> {
  const keyOf = (path: string): string =>
    byName && list.roleOf(path)?.startsWith('bundled')
      ? `${posix.parse(path).name}.\0${path}`
      : list.absolute(path);
  const sorted = paths.map((path) => ({ path, key: keyOf(path) })).sort((a, b) => (a.key < b.key ? -1 : 1));
  return new Map(
    sorted.map(({ path }, rank) => [path, (list.entryOf(path)?.order ?? 0) + rank / sorted.length]),
  );
}
