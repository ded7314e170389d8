import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { CACHE_FORMAT } from '../cache/cache-file.js';
import { projectPath } from '../files/paths.js';
import { hash, hashFile } from '../hash.js';
import type { Project } from './load-project.js';
import { enclosingToolConfigs } from './tool-configs.js';

const { version } = require('../../package.json') as { version: string };

/** Tools read these by themselves. */
const TOOL_VARIABLES = ['NODE_ENV', 'BABEL_ENV', 'BROWSERSLIST', 'BROWSERSLIST_ENV', 'NODE_PATH', 'TZ'];

/** The files that were read once and are held for good, so that a session cannot outlive a change to one. */
export class ConfigInputs {
  /** By absolute path; empty for a file that does not exist. */
  readonly hashes: Map<string, string>;

  constructor(private readonly project: Project) {
    this.hashes = new Map(project.configFiles);
    for (const path of enclosingToolConfigs(project.config.projectDir)) this.add(path);
  }

  /** Returns whether the path is new. */
  add(path: string, known?: string): boolean {
    if (this.hashes.has(path)) return false;
    this.hashes.set(path, known ?? hashFile(path));
    return true;
  }

  hasChanged(path: string): boolean {
    return hashFile(path) !== (this.hashes.get(path) ?? '');
  }

  /** Names all that the config rests on, by content, so that it is the same in a checkout at another path. */
  fingerprint(): string {
    const { config, configFiles, variables } = this.project;
    const files = [...this.hashes]
      .filter(([, known]) => known)
      .map(
        ([path, known]) => `${projectPath(config.projectDir, path).replace(/^(\.\.\/)+/, '../')} ${known}`,
      );
    const names = [
      ...TOOL_VARIABLES,
      ...Object.keys(variables),
      ...[...this.hashes.keys()].flatMap((path) =>
        configFiles.has(path) || /\.[cm]?js$/.test(path) ? variablesReadBy(path) : [],
      ),
    ];
    const values = [...new Set(names)]
      .sort()
      .map((name) => `${name}=${process.env[name]?.replaceAll(config.projectDir, '.')}`);
    const node = process.versions.node.split('.')[0] ?? '';
    return hash(
      `${CACHE_FORMAT} ${version} ${node} ${basename(config.configFile)}`,
      ...files.sort(),
      ...values,
    );
  }
}

/** The variables that a file's text names, as `process.env.A`, `process.env['A']` or `{ A } = process.env`. */
function variablesReadBy(path: string): string[] {
  try {
    const uses = readFileSync(path, 'utf8').matchAll(
      /\benv(?:\??\.(\w+)|\[['"`](\w+))|\{([^{}]*)\}\s*=\s*process\.env/g,
    );
    return [...uses].flatMap(
      ([, dotted, indexed, listed]) => (dotted ?? indexed ?? listed ?? '').match(/\w+/g) ?? [],
    );
  } catch {
    return [];
  }
}
