import fs from 'node:fs';
import { dirname } from 'node:path';
import { TammarError } from '@tammar/core/error';

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file is in the way',
  EEXIST: 'a file is in the way',
};

/** Does a write, and turns its failure into a message that names the flag which chose the place. */
export function writing<Result>(path: string, flag: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    const { code, message, syscall } = error as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    const text = `Cannot write ${path}: ${CAUSES[code] ?? message}. Mend that, or give ${flag} another place.`;
    throw new TammarError('bad-input', text, { cause: error });
  }
}

export function draftOf(path: string): string {
  return `${path}.${process.pid}.tmp`;
}

/** A reader sees the old content or the new, never a part. A link at `path` is replaced, not followed. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const draft = draftOf(path);
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
