import { existsSync } from 'node:fs';
import picomatch from 'picomatch';

/** An absolute pattern, cut where its wildcards start. `rest` is empty for the path of one file. */
export interface Glob {
  base: string;
  rest: string;
  /** Takes an absolute path with `/`. */
  matches(path: string): boolean;
}

/** A folder that exists is taken literally, so a project may lie in `work (old)`. */
export function parseGlob(pattern: string, { dot = false } = {}): Glob {
  const segments = pattern.split('/');
  const wild = segments.findIndex(
    (segment, index) => picomatch.scan(segment).isGlob && !existsSync(segments.slice(0, index + 1).join('/')),
  );
  if (wild === -1) return { base: pattern, rest: '', matches: (path) => path === pattern };

  const base = segments.slice(0, wild).join('/');
  const rest = segments.slice(wild).join('/');
  const matchesRest = picomatch(rest, { dot, nonegate: true });
  return {
    base,
    rest,
    matches: (path) => path.startsWith(`${base}/`) && matchesRest(path.slice(base.length + 1)),
  };
}
