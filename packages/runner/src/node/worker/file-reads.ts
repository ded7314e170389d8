import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { URL } from 'node:url';
import threads from 'node:worker_threads';
import { fileOf } from '../places.js';
import type { Channel } from './channel.js';
import type { Evaluations } from './evaluations.js';
import type { Scope } from './scope.js';

/** Each also has a `Sync` twin and one in `fs.promises`, where node has them. All take the path first. */
const READERS = [
  'access',
  'copyFile',
  'createReadStream',
  'exists',
  'lstat',
  'open',
  'readdir',
  'readFile',
  'stat',
];

/** Tells the host of the project's files that tests read as data, so that a change to one runs them again. */
export function watchFileReads(channel: Channel, scope: Scope, evaluations: Evaluations): void {
  function noteRead([path, flags]: unknown[], name: string): void {
    const isWrite = name.startsWith('open') && typeof flags === 'string' && !flags.startsWith('r');
    if (isWrite || !(typeof path === 'string' || path instanceof URL || Buffer.isBuffer(path))) return;
    const file = resolve(fileOf(String(path)));
    if (scope.isProjects(file)) channel.tell({ type: 'used', from: evaluations.user, file });
  }

  for (const name of READERS) {
    spy(fs, name, noteRead);
    spy(fs, `${name}Sync`, noteRead);
    spy(fs.promises, name, noteRead);
  }

  const noteSpawn = (): void => channel.tell({ type: 'spawned', from: evaluations.user });
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) spy(childProcess, name, noteSpawn);
  spy(childProcess.ChildProcess.prototype, 'spawn', noteSpawn);
  spy(threads, 'Worker', noteSpawn);
  syncBuiltinESMExports();
}

/** A proxy keeps all that a function has: its name, its length, its `promisify` twin. */
function spy(owner: object, name: string, notify: (parts: unknown[], name: string) => void): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const proxy = new Proxy(original, {
    apply(target, self, parts): unknown {
      notify(parts, name);
      return Reflect.apply(target, self, parts);
    },
    construct(target, parts, subclass): object {
      notify(parts, name);
      return Reflect.construct(target, parts, subclass) as object;
    },
  });
  Reflect.set(owner, name, proxy);
}
