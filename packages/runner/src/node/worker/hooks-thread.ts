// What `module.register` loads, on a node that has no hooks for the main thread.
import { PIPES } from '../messages.js';
import type { Folders } from '../places.js';
import { Channel } from './channel.js';
import { createImportHooks, type Framework, type ImportHooks } from './import-hooks.js';
import { Scope } from './scope.js';

export interface HooksData {
  folders: Folders;
  outliers: string[];
  framework: Framework;
}

let hooks: ImportHooks;

export function initialize({ folders, outliers, framework }: HooksData): void {
  hooks = createImportHooks(new Channel(PIPES.hooks), new Scope(folders, outliers), framework);
}

export const resolve: ImportHooks['resolve'] = (...parts) => hooks.resolve(...parts);
export const load: ImportHooks['load'] = (...parts) => hooks.load(...parts);
