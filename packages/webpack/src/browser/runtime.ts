// Defines `__moduleBundler`, in the page or in a web worker.
import { DEFINITIONS, SETUP, type Definition, type RuntimeSetup } from '../output/protocol.js';
import { createRequire, sandbox, type Registry, type Require } from './require.js';

const scope = globalThis as typeof globalThis & {
  [DEFINITIONS]?: Definition[];
  [SETUP]: RuntimeSetup;
  __moduleBundler?: object;
};
const setup = scope[SETUP];
const registry: Registry = { facts: {}, factories: {} };
/** Module ids, by spec or setup file. */
const entries: Record<string, string> = {};

function define([facts, factory]: Definition): number {
  registry.facts[facts.id] = facts;
  if (factory) registry.factories[facts.id] = factory;
  for (const file of facts.entries ?? []) entries[file] = facts.id;
  return 0;
}

// Modules' scripts may come before this one, or after it.
const definitions = (scope[DEFINITIONS] ??= []);
definitions.splice(0).forEach(define);
definitions.push = define;

const shared = createRequire(registry, setup);
let hasRunSetupFiles = false;

function load(spec: string, file: string, require: Require): void {
  sandbox!.loadSpec!(spec, () => {
    const id = entries[file];
    if (id === undefined) throw new Error(`${file} was not built by webpack.`);
    // A module with top-level await gives a promise; other exports must not be taken for one.
    const exports = require(id);
    return exports instanceof Promise ? exports : undefined;
  });
}

function loadSetupFiles(): void {
  if (!hasRunSetupFiles) for (const file of setup.setupFiles) load('', file, shared);
  hasRunSetupFiles = true;
}

/** Runs a file as the loading of a spec file, or of the page itself (`''`). */
function loadEntry(file: string, spec: string): void {
  loadSetupFiles();
  load(spec, file, setup.isolateEntries ? createRequire(registry, setup) : shared);
}

function loadTests(): void {
  loadSetupFiles();
  for (const spec of sandbox!.specs!) loadEntry(spec, spec);
}

scope.__moduleBundler = { loadTests, loadEntry, require: shared };
