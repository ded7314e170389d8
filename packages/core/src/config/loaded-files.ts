import fs from 'node:fs';
import Module from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '@tammar/instrument';
import type * as Lexer from 'es-module-lexer';
import { isUsersFile } from '../describe-error.js';
import { isUtf16 } from '../files/disk.js';
import { hashFile } from '../hash.js';

type Loader = (module: Module & { _compile(code: string, file: string): void }, file: string) => void;

/** Hashes, by absolute path, of the user's files that this process has loaded. Node keeps each for good. */
export const loadedFiles = new Map<string, string>();

const { readFileSync } = fs;

/** Notes a module of the user's, and those that it imports, which node loads without any hook of ours. */
export function noteModule(file: string): void {
  if (!note(file) || file.endsWith('.json')) return;
  try {
    const { text } = decodeText(readFileSync(file));
    if (!/\b(import|export)\b/.test(text)) return;
    const { initSync, parse } = require('es-module-lexer') as typeof Lexer;
    initSync();
    for (const { n: specifier } of parse(text)[0]) {
      if (specifier?.startsWith('.')) noteModule(fileURLToPath(new URL(specifier, pathToFileURL(file))));
    }
  } catch {
    // Loading the file reports what is wrong with it.
  }
}

function note(file: string): boolean {
  if (loadedFiles.has(file) || !isUsersFile(file)) return false;
  // Set first, because hashing reads the file, and reads may be noted too.
  loadedFiles.set(file, '');
  loadedFiles.set(file, hashFile(file));
  return true;
}

let hooked = false;

/** From now on, notes each required file of the user's, and reads it even as UTF-16. */
export function hookRequire(): void {
  if (hooked) return;
  hooked = true;
  const loaders = (Module as unknown as { _extensions: Record<'.js' | '.json', Loader> })._extensions;
  for (const extension of ['.js', '.json'] as const) {
    const load = loaders[extension];
    loaders[extension] = (module, file) => {
      if (!isUsersFile(file)) return load(module, file);
      noteModule(file);
      const bytes = readFileSync(file);
      if (!isUtf16(bytes)) return load(module, file);
      const { text } = decodeText(bytes);
      if (extension === '.json') module.exports = JSON.parse(text) as unknown;
      else module._compile(text, file);
    };
  }
}

/** Notes the files below a folder that `action` reads, such as a `.env` or a JSON file that a config parses. */
export async function noteReads<T>(
  isInput: (absolute: string) => boolean,
  action: () => Promise<T>,
): Promise<T> {
  fs.readFileSync = ((path: fs.PathOrFileDescriptor, options: never) => {
    const name = path instanceof URL ? fileURLToPath(path) : path;
    if (typeof name === 'string') {
      const absolute = isAbsolute(name) ? name : resolve(name);
      if (isInput(absolute)) noteModule(absolute);
    }
    return readFileSync(path, options);
  }) as typeof readFileSync;
  try {
    return await action();
  } finally {
    fs.readFileSync = readFileSync;
  }
}
