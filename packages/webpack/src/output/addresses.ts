import { posix } from 'node:path';
import { hash } from '../hash.js';

// The paths of created files. Each follows from a module's id alone.

export const RUNTIME_PATH = '__modules__/runtime.js';

/** Readable, safe in a URL and on any disk, and unique by its hash. */
function nameOf(id: string): string {
  const readable = id
    .replace(/^\.\/|\|.*$/gs, '')
    .replace(/\.\.+/g, '_')
    .replace(/[^\w@./-]/g, '_');
  return `${readable
    .replace(/\/+/g, '/')
    .slice(-120)
    .replace(/^[./]+/, '')}.${hash(id, 8)}`;
}

export const scriptPath = (id: string): string => `__modules__/${nameOf(id)}.js`;

/** The script that runs an entry at its place in the page. */
export const starterPath = (source: string): string => `__modules__/${nameOf(source)}.start.js`;

// These are relative to the public path, as webpack's own output is.

/** One folder down, where most configs put extracted CSS, so that its relative URLs hold. */
export const stylePath = (id: string): string => `__styles__/${posix.basename(nameOf(id))}.css`;

export const workerPath = (id: string): string => `__workers__/${posix.basename(nameOf(id))}.js`;

/** Where a browser will ask for what webpack emits under this name. */
export function publicFile(publicPath: string, name: string): string {
  return posix.join(publicPath, name.replace(/[?#].*$/s, '').replaceAll('\\', '/')).slice(1);
}
