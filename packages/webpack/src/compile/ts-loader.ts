import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { NormalModule } from 'webpack';
import { isPlainObject, type TestOptions } from '../options/test-options.js';
import { ancestors } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { loaderName } from './loader-clock.js';
import type { ToolFiles } from './tool-files.js';

type LoaderItem = NormalModule['loaders'][number];

interface TsLoaderOptions {
  configFile?: string;
  transpileOnly?: boolean;
  happyPackMode?: boolean;
  compilerOptions?: { sourceMap?: boolean };
}

const NO_OPTIONS: TsLoaderOptions = {};

const isTsLoader = (loader: unknown): loader is string =>
  typeof loader === 'string' && /(^|[\\/!])ts-loader($|[\\/?!])/.test(loader);

/** The options of each use of ts-loader in a set of rules. */
function usesIn(value: unknown): TsLoaderOptions[] {
  if (isTsLoader(value)) return [{ transpileOnly: /transpileOnly|happyPackMode/.test(value) }];
  if (Array.isArray(value)) return value.flatMap(usesIn);
  if (!isPlainObject(value)) return [];
  if (isTsLoader(value.loader) && isPlainObject(value.options)) return [value.options];
  return ['loader', 'use', 'rules', 'oneOf'].flatMap((key) => usesIn(value[key]));
}

/** What is particular to ts-loader: its source maps, its config files, and whether it holds a whole program. */
export class TsLoader {
  /** It then reads files by itself, and a module's output can depend on the types of any other. */
  readonly checksTypes: boolean;
  /** ts-loader leaves types to this plugin when it sees it, and here it will not. */
  readonly #hadChecker: boolean;
  readonly #adapted = new WeakMap<object, TsLoaderOptions>();

  constructor(
    private readonly project: Project,
    private readonly toolFiles: ToolFiles,
    { options, setAside }: TestOptions,
  ) {
    this.#hadChecker = setAside.includes('ForkTsCheckerWebpackPlugin');
    this.checksTypes = usesIn(options.module).some(
      (use) => !use.happyPackMode && !(use.transpileOnly ?? this.#hadChecker),
    );
  }

  adapt(item: LoaderItem, resource: string): LoaderItem {
    if (loaderName(item.loader) !== 'ts-loader' || typeof item.options === 'string') return item;
    const given: TsLoaderOptions = item.options ?? NO_OPTIONS;
    // ts-loader keeps its checked options by identity.
    if (!this.#adapted.has(given)) this.#adapted.set(given, this.#withMaps(given, resource));
    return { ...item, options: this.#adapted.get(given) };
  }

  #withMaps(given: TsLoaderOptions, resource: string): TsLoaderOptions {
    const configs = this.#configChain(given.configFile ?? 'tsconfig.json', resource);
    this.toolFiles.add([...configs.keys()]);
    const setting = [...configs.values()]
      .map((text) => /^[^/\n]*"sourceMap"\s*:\s*(\w+)/m.exec(text)?.[1])
      .find(Boolean);
    if (!(given.compilerOptions?.sourceMap ?? setting === 'true')) {
      this.project.context.logger.info(
        'ts-loader gives no source map unless tsconfig.json sets "sourceMap": true, so tammar sets it for its own build.',
      );
    }
    const compilerOptions = { ...given.compilerOptions, sourceMap: true, inlineSourceMap: false };
    return { ...(this.#hadChecker && { transpileOnly: true }), ...given, compilerOptions };
  }

  /** The text of a tsconfig file and of those that it extends, by path. One that is not there has none. */
  #configChain(name: string, resource: string): Map<string, string> {
    const { files, paths } = this.project;
    const isFile = (path: string): boolean => files.stat(path)?.isFile() === true;
    const candidates =
      isAbsolute(name) || name.startsWith('.')
        ? [resolve(dirname(resource), name)]
        : [...ancestors(resource)].map((folder) => join(folder, name));
    const chain = new Map([[candidates.find(isFile) ?? resolve(paths.projectDir, name), '']]);
    for (const file of chain.keys()) {
      const text = isFile(file) ? files.text(file) : '';
      chain.set(file, text);
      const bases = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/.exec(text)?.[1]?.match(/"[^"]+"/g) ?? [];
      for (const base of bases) {
        const path = resolveBase(base.slice(1, -1), file);
        if (!chain.has(path)) chain.set(path, '');
      }
    }
    return chain;
  }
}

function resolveBase(request: string, from: string): string {
  try {
    return createRequire(from).resolve(request);
  } catch {
    return resolve(dirname(from), request);
  }
}
