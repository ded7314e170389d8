import type { Problem } from '@tammar/core';
import type { Compilation } from 'webpack';
import { isTypeScript } from '../project/file-kinds.js';
import { isInPackage } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { toBuffer, type Harvest } from './harvest.js';
import { describeLoose, isFromTsLoader } from './problems.js';

/** ts-loader emits these for the project's own use, and no page asks for one. */
const FOR_TYPESCRIPT = /\.(d\.[cm]?ts(\.map)?|tsbuildinfo)$/;

/** Problems of the build as a whole. Each kind is reported at other times, so each is replaced by itself. */
export interface LooseProblems {
  /** ts-loader reports these once. */
  tsconfig: Problem[];
  /** It reports all of these with each compilation, once it has built a module. */
  types: Problem[];
  plugins: Problem[];
}

/** What compilations give that belongs to no module: plugins' files and problems, and type errors. */
export class Leftovers {
  /** By the name under which each is emitted. */
  readonly assets = new Map<string, Buffer>();
  problems: LooseProblems = { tsconfig: [], types: [], plugins: [] };
  /** The plugins have run in this batch. */
  isCurrent = false;
  readonly #checking = new WeakSet<object>();
  #mayHaveLostAssets = false;

  constructor(private readonly project: Project) {}

  /** A plugin may emit a file only when it changes, so files are dropped only after something was deleted. */
  beginBatch(changed: readonly string[]): void {
    this.isCurrent = false;
    this.#mayHaveLostAssets ||= changed.some((path) => !this.project.files.stat(path));
  }

  take(compilation: Compilation, harvest: Harvest): void {
    const { paths, context } = this.project;
    this.isCurrent = true;
    if (this.#mayHaveLostAssets) this.assets.clear();
    this.#mayHaveLostAssets = false;
    for (const [name, asset] of harvest.looseAssets)
      if (!FOR_TYPESCRIPT.test(name)) this.assets.set(name, toBuffer(asset));

    const fromPlugins = [...harvest.looseErrors].filter((error) => !isFromTsLoader(error));
    this.problems.plugins = fromPlugins.map((error) => describeLoose(error, paths));
    this.takeTypeProblems(compilation, harvest);

    const files = [...compilation.fileDependencies, ...compilation.missingDependencies];
    const folders = [...compilation.contextDependencies];
    if (files.length + folders.length > 0)
      context.watch({ files: files.filter((path) => !isInPackage(path)), folders });
  }

  takeTypeProblems({ compiler, modules }: Compilation, harvest: Harvest): void {
    const all = [...harvest.looseErrors]
      .filter(isFromTsLoader)
      .map((error) => describeLoose(error, this.project.paths));
    const ofConfig = all.filter(({ file }) => !isTypeScript(file ?? '') && !/\.(jsx?|vue)$/.test(file ?? ''));
    if (ofConfig.length > 0) this.problems.tsconfig = ofConfig;
    if ([...modules].some((module) => module.buildMeta && 'tsLoaderFileVersion' in module.buildMeta))
      this.#checking.add(compiler);
    if (this.#checking.has(compiler))
      this.problems.types = all.filter((problem) => !ofConfig.includes(problem));
  }
}
