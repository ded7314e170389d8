import { existsSync } from 'node:fs';
import Module, { register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { standInFor } from './stand-in-for.js';

const BROWSER_VARIABLES = ['CHROME_BIN', 'CHROMIUM_BIN', 'FIREFOX_BIN'];
const PUPPETEER = /^puppeteer(-core)?$/;

/** Node has no public hook for `require` before 22.15. */
const loader = Module as unknown as Record<
  '_resolveFilename' | '_load',
  (request: string, ...rest: unknown[]) => unknown
>;

/** Some versions of puppeteer throw when asked for a browser that they never downloaded. */
function forgiveMissingBrowser(puppeteer: unknown): unknown {
  return new Proxy(puppeteer as object, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      if (key === 'default' && value) return forgiveMissingBrowser(value);
      if (key !== 'executablePath' || typeof value !== 'function') return value;
      return (...options: unknown[]): unknown => {
        try {
          return value.apply(target, options);
        } catch {
          return '';
        }
      };
    },
  });
}

/** Karma, its plugins and puppeteer resolve to stand-ins where they are not installed. Returns the way to end that. */
export function installStandIns({ imports }: { imports: boolean }): () => void {
  const variables = { ...process.env };
  const { _resolveFilename: resolve, _load: load } = loader;
  loader._resolveFilename = (request, ...rest) => {
    try {
      return resolve.call(Module, request, ...rest);
    } catch (error) {
      const standIn = (error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND' && standInFor(request);
      if (standIn) return standIn;
      throw error;
    }
  };
  loader._load = (request, ...rest) => {
    const exported = load.call(Module, request, ...rest);
    return PUPPETEER.test(request) ? forgiveMissingBrowser(exported) : exported;
  };
  // Hooks for `import` cost a thread.
  if (imports) register(pathToFileURL(join(__dirname, 'import-hooks.mjs')));

  return () => {
    Object.assign(loader, { _resolveFilename: resolve, _load: load });
    dropMissingBrowsers(variables);
  };
}

/** Takes back a path to a browser that the config set and that leads nowhere. */
function dropMissingBrowsers(earlierVariables: NodeJS.ProcessEnv): void {
  for (const name of BROWSER_VARIABLES) {
    const path = process.env[name];
    const earlier = earlierVariables[name];
    if (path === undefined || path === earlier || existsSync(path)) continue;
    if (earlier === undefined) delete process.env[name];
    else process.env[name] = earlier;
  }
}
