import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';

/** A short name for content. It guards against accidents, not attackers. */
export function hash(...parts: (string | Uint8Array)[]): string {
  const digest = createHash('sha1');
  for (const part of parts) digest.update(part).update('\0');
  return digest.digest('hex').slice(0, 20);
}

/** The hash of what is at a path now; empty when it is no readable file. */
export function hashFile(path: string): string {
  try {
    // Reading a pipe or a device could block for good.
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? hash(readFileSync(path)) : '';
  } catch {
    return '';
  }
}
