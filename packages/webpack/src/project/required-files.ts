import { isInPackage } from './paths.js';

/** These files, and all of the project's own that they required. Node will never read any of them again. */
export function withRequired(files: Iterable<string>): string[] {
  const found = new Set(files);
  for (const file of found) {
    for (const { filename } of require.cache[file]?.children ?? []) {
      if (filename && !isInPackage(filename)) found.add(filename);
    }
  }
  return [...found];
}
