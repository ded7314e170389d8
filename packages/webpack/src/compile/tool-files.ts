import { basename, join } from 'node:path';
import { parseInput, type Dependencies, type Inputs } from '../graph/inputs.js';
import type { ModuleRecord } from '../graph/record.js';
import { ancestors, below, isInPackage } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { withRequired } from '../project/required-files.js';
import { loaderName } from './loader-clock.js';

const withEndings = (name: string, endings: string): string[] => endings.split(',').map((end) => name + end);

const BABELRC = withEndings('.babelrc', ',.json,.js,.cjs,.mjs');

/** What each loader looks for in the project's folder. It matters when one appears, too. */
const CONFIG_NAMES: Record<string, string[] | undefined> = {
  'babel-loader': [...BABELRC, ...withEndings('babel.config', '.json,.js,.cjs,.mjs'), '.babelignore'],
  'postcss-loader': [
    ...withEndings('postcss.config', '.js,.cjs,.mjs'),
    ...withEndings('.postcssrc', ',.json,.js'),
  ],
  'swc-loader': ['.swcrc'],
  'esbuild-loader': ['tsconfig.json'],
  'awesome-typescript-loader': ['tsconfig.json'],
};

const CONFIG_NAME = /^(\.babelrc|\.postcssrc|(babel|postcss|tailwind)\.config)(\.\w+)?$/;

const PACKAGE_DIR = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** In its own `node_modules`, or hoisted above it. */
const OF_THE_PROJECT = /^(\.\.\/)*node_modules\//;

const isFirstSight = (seen: Set<string>, path: string): boolean => seen.size < seen.add(path).size;

/** The files that tools read once and then hold: a change to one calls for a new process and a new cache. */
export class ToolFiles {
  /** Their states, and those of the tools' own package.json files. */
  states: Record<string, string> = {};
  readonly #loaders = new Set<string>();
  readonly #told = new Set<string>();
  readonly #loaded = new Set<string>();
  #pending: string[] = [];

  constructor(private readonly project: Project) {
    // Webpack's default target comes from browserslist.
    this.add(['.browserslistrc', 'browserslist'].map((name) => join(project.paths.projectDir, name)));
  }

  add(paths: string[]): void {
    this.#pending.push(...paths);
  }

  /** Takes over from an earlier session, whose modules are about to be reused. */
  restore(states: Record<string, string>): void {
    this.states = states;
    const paths = Object.keys(states).map((key) => this.project.paths.absolute(parseInput(key).portable));
    this.add(paths.filter((path) => !isInPackage(path)));
  }

  noteLoader(path: string): void {
    if (!isFirstSight(this.#loaders, path)) return;
    if (!isInPackage(path)) this.add([path]);
    this.add((CONFIG_NAMES[loaderName(path)] ?? []).map((name) => join(this.project.paths.projectDir, name)));
  }

  noteRecord({ inputs }: ModuleRecord): void {
    for (const key in inputs) {
      const { kind, portable } = parseInput(key);
      const isConfig = kind === 'content' && CONFIG_NAME.test(basename(portable)) && !isInPackage(portable);
      if (isConfig) this.add([this.project.paths.absolute(portable)]);
    }
  }

  /** Babel also looks in each folder between a file and the project's, and does not say where it found nothing. */
  searchedFor(loaders: string[], resource: string): Dependencies {
    if (isInPackage(resource) || !loaders.some((path) => loaderName(path) === 'babel-loader')) return {};
    const folders = [...ancestors(resource)].filter((folder) => below(this.project.paths.projectDir, folder));
    return { presence: folders.flatMap((folder) => BABELRC.map((name) => join(folder, name))) };
  }

  /** Tells the core of the files noted since the last call. */
  flush(inputs: Inputs): void {
    const files = withRequired(this.#pending).filter((path) => isFirstSight(this.#told, path));
    this.#pending = [];
    if (files.length > 0) this.project.context.dependOnConfig(files);
    const content = [...files, ...this.#newPackages()];
    if (content.length > 0) this.states = { ...inputs.capture([{ content }]), ...this.states };
  }

  /** A compiler, a preset or a plugin may be upgraded while its loader stays the same. */
  #newPackages(): string[] {
    return Object.keys(require.cache)
      .filter((file) => isFirstSight(this.#loaded, file))
      .flatMap((file) => PACKAGE_DIR.exec(file)?.[0] ?? [])
      .map((folder) => join(folder, 'package.json'))
      .filter((manifest) => OF_THE_PROJECT.test(this.project.paths.portable(manifest)));
  }
}
