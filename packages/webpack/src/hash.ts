import { hash as digest } from 'node:crypto';

/** A short hash that is the same on any machine. */
export function hash(data: string | Uint8Array, length = 16): string {
  return digest('sha1', data).slice(0, length);
}
