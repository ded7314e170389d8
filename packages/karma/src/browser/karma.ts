// Plays the part of Karma's own script in the page. The server puts the page's data in `__karma__` first.
import type { PageData } from '../page/page-data.js';
import { ADAPTERS } from './adapters.js';
import { adoptContext, insertMarkup } from './markup.js';

const data = window.__karma__ as unknown as PageData;
const adapter = ADAPTERS[data.framework];
const nothing = (): void => {};

// A suite may ask to start before the last file has loaded, or long after.
let startWanted = false;
let startSandbox: (() => void) | undefined;

function startOnceReady(): void {
  const start = startWanted && startSandbox;
  if (!start) return;
  startSandbox = undefined;
  adapter.beforeStart?.(karma.config);
  start();
}

const karma: Karma = {
  config: data.config,
  // Karma gives a hash of each file, for use in addresses. Nothing here is cached without a version.
  files: Object.fromEntries(data.files.map((address) => [address, '0'])),
  loaded: () => karma.start(karma.config),
  start() {
    startWanted = true;
    startOnceReady();
  },
  error: (problem) => reportError(problem instanceof Error ? problem : new Error(String(problem))),
  log: (_level, values) => console.log(...values),
  info: nothing,
  result: nothing,
  complete: nothing,
  insertMarkup,
  ready(sandbox) {
    sandbox.delayStart();
    startSandbox = () => sandbox.start();
    karma.loaded();
    startOnceReady();
  },
};

// Tests of routers depend on the page's path. A page for debugging keeps its query, so that it can be reloaded.
if (!location.search) history.replaceState(null, '', data.address);

window.__karma__ = karma;
window.dump = (...values) => console.log(...values);
adapter.beforeFiles?.(karma);
if (data.env) window.__env__ = data.env;
if (data.context) adoptContext(data.context);
