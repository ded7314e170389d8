import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type CacheHome, openCacheHome } from '../cache/cache-home.js';
import type { Logger } from '../contracts/logger.js';
import { describeError, messageOf } from '../describe-error.js';
import { ancestors, isWithin } from '../files/paths.js';
import { namesIn, statOf } from '../files/disk.js';
import { TammarError } from '../tammar-error.js';
import { ConfigError } from './config-error.js';
import type { ResolvedConfig } from './config.js';
import { type ConfigRequest, evaluateConfig } from './evaluate-config.js';
import { hookRequire, loadedFiles, noteReads } from './loaded-files.js';
import { enclosingFolders, enclosingToolConfigs } from './tool-configs.js';

export interface LoadOptions {
  configFile: string;
  /** Default: `node_modules/.cache/tammar`. */
  cacheDir?: string;
  /** The absolute path of a module that exports a `Toolkit`. */
  toolkit: string;
  logger: Logger;
}

export interface Project {
  readonly config: ResolvedConfig;
  readonly request: ConfigRequest;
  readonly cacheHome: CacheHome;
  /** Hashes, by absolute path, of the config file and of all that it loaded. */
  readonly configFiles: ReadonlyMap<string, string>;
  /** The environment variables that the config set. */
  readonly variables: Record<string, string | undefined>;
}

/** The nearest `node_modules` that holds more than a cache, or else the place for the folder's own. */
export function nodeModulesOf(dir: string): string {
  const candidates = [...ancestors(dir)].map((folder) => join(folder, 'node_modules'));
  return (
    candidates.find((path) => namesIn(path).some((name) => !name.startsWith('.'))) ??
    join(dir, 'node_modules')
  );
}

/** Where the cache of a config in this folder is, unless the user names another. */
export function defaultCacheDir(configDir: string): string {
  const owner = [...enclosingFolders(configDir)].find((folder) => statOf(join(folder, 'package.json')));
  return join(owner ?? configDir, 'node_modules/.cache/tammar');
}

/** Loads a config into this process, which then belongs to that project: node cannot unload its modules. */
export async function loadProject({
  configFile: given,
  cacheDir: givenCache,
  toolkit,
  logger,
}: LoadOptions): Promise<Project> {
  if (!statOf(given)?.isFile()) {
    const message = `There is no config at ${given}. Check the path, or run "tammar init" to write one.`;
    throw new ConfigError({ message }, [resolve(given)]);
  }
  const configDir = realpathSync(dirname(resolve(given)));
  const configFile = join(configDir, basename(given));
  const cacheDir = resolve(givenCache ?? defaultCacheDir(configDir));
  const cacheHome = openCacheHome(cacheDir, logger);
  process.once('exit', cacheHome.release);
  const request = {
    configFile,
    toolkit,
    cacheDir,
    cacheHome: cacheHome.dir,
    baseDir: cacheHome.baseDir,
    startDir: process.cwd(),
  };

  const before = { ...process.env };
  const top =
    [...enclosingFolders(configDir)].findLast((folder) => statOf(join(folder, 'package.json'))) ?? configDir;
  const isInput = (path: string): boolean => isWithin(top, path) && !isWithin(cacheHome.dir, path);
  hookRequire();
  try {
    const notice = (text: string): void => logger.warn('%s: %s', basename(configFile), text);
    const config = await noteReads(isInput, () => evaluateConfig(request, notice));
    const variables = Object.fromEntries(
      Object.entries(process.env).filter(([name, value]) => before[name] !== value),
    );
    return { config, request, cacheHome, configFiles: new Map(loadedFiles), variables };
  } catch (error) {
    cacheHome.release();
    throw explain(error, configFile);
  }
}

function explain(error: unknown, configFile: string): ConfigError {
  const configDir = dirname(configFile);
  const name = basename(configFile);
  const files = [
    ...new Set([
      configFile,
      ...loadedFiles.keys(),
      ...enclosingToolConfigs(configDir),
      ...missingFiles(error, configDir),
    ]),
  ];
  const { file = name, line, column } = describeError(error, configDir);
  const place = line ? `${file}:${line}` : file;
  const cause = messageOf(error).replace(/\nRequire stack:[^]*/, '');
  const mend = /^Cannot find (module|package) '[^./]/.test(cause)
    ? 'Install that package.'
    : 'Mend it there.';
  const message =
    error instanceof TammarError
      ? `${place}: ${cause}`
      : `${place}: the config failed to load: ${cause}\n${mend}`;
  return new ConfigError({ message, file, line, column }, files, { cause: error });
}

/** Where a module that was not found could be written or installed. */
function missingFiles(error: unknown, configDir: string): string[] {
  const specifier = /^Cannot find (?:module|package) '([^']+)'/.exec(messageOf(error))?.[1];
  if (!specifier) return [];
  const { requireStack } = error as { requireStack?: string[] };
  const isPath = /^([./]|[A-Za-z]:)/.test(specifier);
  const stem = resolve(
    isPath ? dirname(requireStack?.[0] ?? join(configDir, 'x')) : nodeModulesOf(configDir),
    specifier,
  );
  return ['', '.js', '.json', '.ts', '/index.js', '/package.json'].map((ending) => resolve(stem + ending));
}
