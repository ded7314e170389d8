import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';

/** A typed path or glob as reports have it: relative to the project, with `/`. */
export function toProjectPath(typed: string, cwd: string, projectDir: string): string {
  if (typed.startsWith('!')) return `!${toProjectPath(typed.slice(1), cwd, projectDir)}`;
  const path = resolve(cwd, typed.replaceAll('\\', '/'));
  const inside = (candidate: string): string | undefined => {
    const short = relative(projectDir, candidate);
    return short.split(sep)[0] === '..' || isAbsolute(short) ? undefined : short;
  };
  const short = existsSync(path)
    ? (inside(path) ?? inside(realpathSync(path)) ?? relative(projectDir, path))
    : // What names nothing from here, and would lead out of the project, was meant from the project's root.
      (inside(path) ?? typed);
  return short.replaceAll('\\', '/') || '**';
}
