import type webpack from 'webpack';
import type { Compilation, Dependency, Module, ModuleGraph, ModuleGraphConnection } from 'webpack';
import type { ExportTarget, ModuleRecord, Shape } from '../../graph/record.js';
import { dependenciesIn } from '../dialect.js';
import type { WebpackPackage } from '../find-webpack.js';
import type { Plan } from '../plan.js';
import { importedNames, reexportsOf, type ShapeKind } from './shapes.js';

type RawModuleClass = new (source: string, identifier: string) => Module;

/**
 * Stands in for a module that is already built, so that an importer can be generated without it. It has the
 * module's shape, and no code or imports.
 */
export interface Stub extends Module {
  readonly exportTargets: Map<string, ExportTarget | undefined>;
  /** The re-exports that an importer in this compilation goes through. The others can stay unconnected. */
  readonly connected: Map<string, ModuleGraphConnection>;
  /** Does what building would. */
  fill(): void;
}

export type StubClass = new (record: ModuleRecord) => Stub;

export function defineStub(installed: WebpackPackage): StubClass {
  const { NullDependency } = installed.load<typeof webpack>().dependencies;

  class ExportsDependency extends NullDependency {
    constructor(override readonly getExports: Dependency['getExports']) {
      super();
    }
  }

  return class extends installed.load<RawModuleClass>('lib/RawModule') {
    readonly exportTargets: Stub['exportTargets'];
    readonly connected: Stub['connected'] = new Map();
    readonly #shape: Shape;

    constructor({ id, shape }: ModuleRecord) {
      super('', `stub ${id}`);
      this.#shape = shape;
      this.exportTargets = new Map(shape.exports.map(([name, target]) => [name, target]));
    }

    override build(...parameters: Parameters<Module['build']>): void {
      this.fill();
      parameters[4]();
    }

    fill(): void {
      this.buildMeta = { ...this.#shape.kind };
      this.buildInfo = {};
      this.dependencies = [new ExportsDependency(() => this.#describeExports())];
      const excludeExports = new Set(this.#shape.kind.lacksDefault ? ['default'] : []);
      if (this.#shape.open)
        this.dependencies.push(new ExportsDependency(() => ({ exports: true, excludeExports })));
    }

    override getExportsType(_graph: ModuleGraph, strict?: boolean): ReturnType<Module['getExportsType']> {
      return (this.#shape.kind as ShapeKind).importedAs?.[strict ? 1 : 0] ?? 'dynamic';
    }

    override getSideEffectsConnectionState(): boolean {
      return !this.#shape.sideEffectFree;
    }

    #describeExports(): ReturnType<Dependency['getExports']> {
      const exports = [...this.exportTargets].map(([name, target]) => {
        const from = this.connected.get(name);
        return from
          ? { name, from, export: target!.names ?? null }
          : { name, terminalBinding: this.#shape.kind.exportsType === 'namespace' };
      });
      return { exports, dependencies: [...this.connected.values()].map(({ module }) => module) };
    }
  };
}

/**
 * Connects the re-exports of stubs that this compilation's modules import. Webpack follows them to skip barrel
 * files that are free of side effects, and to tell whether two `export *` agree.
 */
export function connectReexports(
  compilation: Compilation,
  plan: Plan,
  createStub: (record: ModuleRecord) => Stub,
  createDependency: () => Dependency,
): void {
  const { moduleGraph, modules } = compilation;
  const byId = new Map([...modules].map((module) => [plan.idOf(module), module]));

  function moduleFor(id: string): Module | undefined {
    const record = plan.graph.get(id);
    if (!byId.has(id) && record) {
      const stub = createStub(record);
      stub.fill();
      modules.add(stub);
      byId.set(id, stub);
    }
    return byId.get(id);
  }

  function connect(module: Module, [name, ...rest]: string[], path: Set<ExportTarget>): void {
    if (name === undefined || !plan.isStub(module)) return;
    const stub = module as Stub;
    const target = stub.exportTargets.get(name);
    const next = target && !path.has(target) && moduleFor(target.id);
    if (!next) return;
    if (!stub.connected.has(name)) {
      const dependency = Object.assign(createDependency(), { sourceOrder: target.order });
      moduleGraph.setParents(dependency, stub, stub);
      moduleGraph.setResolvedModule(stub, dependency, next);
      stub.connected.set(name, moduleGraph.getConnection(dependency)!);
    }
    connect(next, [...(target.names ?? []), ...rest], path.add(target));
  }

  for (const module of [...modules]) {
    for (const dependency of dependenciesIn(module)) {
      const imported = moduleGraph.getModule(dependency);
      if (!imported || !plan.isStub(imported)) continue;
      const wanted =
        reexportsOf(dependency) === 'all'
          ? [...(imported as Stub).exportTargets.keys()].map((name) => [name])
          : [importedNames(dependency, moduleGraph)];
      for (const names of wanted) connect(imported, names, new Set());
    }
  }
}
