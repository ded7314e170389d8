import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';

/** A short name for content. It guards against accidents, not attackers. */
export function hash(...parts: (string | Uint8Array)[]): string {
  const digest = createHash('sha1');
  for (const part of parts) digest.update(part).update('\0');
  return digest.digest('hex').slice(0, 20);
}

/** The hash of a file's bytes, or of a folder's names; empty where there is neither. */
export function hashFile(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return hash(...readdirSync(path).sort());
    // Reading a pipe or a device could block for good.
    return stats?.isFile() ? hash(readFileSync(path)) : '';
  } catch {
    return '';
  }
}
