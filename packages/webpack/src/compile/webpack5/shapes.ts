import type { Dependency, Module, ModuleGraph } from 'webpack';
import type { Edge, ExportTarget, Shape } from '../../graph/record.js';
import type { Link } from '../dialect.js';
import type { Plan } from '../plan.js';

type ExportsType = ReturnType<Module['getExportsType']>;

export type ShapeKind = Shape['kind'] & {
  /** How a loose importer sees the module, and how a strict one does. */
  importedAs?: [ExportsType, ExportsType];
  /** Known even of a module whose other exports are not: `export *` never passes a default on. */
  lacksDefault?: boolean;
};

interface ImportDependency extends Dependency {
  name?: string | null;
  sourceOrder?: number;
  getIds?(moduleGraph: ModuleGraph): string[];
}

export function reexportsOf(dependency: ImportDependency): Edge['reexports'] {
  if (!/export (imported|require)/.test(dependency.type)) return undefined;
  return dependency.name ? 'some' : 'all';
}

/** The path that a dependency reads in the imported module: `['a', 'b']` for `namespace.a.b`. */
export function importedNames(dependency: ImportDependency, moduleGraph: ModuleGraph): string[] {
  return dependency.getIds?.(moduleGraph) ?? [];
}

const orderOf = (dependency: ImportDependency | null): number | undefined => dependency?.sourceOrder;

/** Call before webpack optimizes dependencies: that moves the targets of re-exports. */
export function readShape(module: Module, moduleGraph: ModuleGraph, plan: Plan): Shape {
  const isSkippable = (each: Module): boolean => each.getSideEffectsConnectionState(moduleGraph) === false;
  const info = moduleGraph.getExportsInfo(module);
  const exports: Shape['exports'] = [];
  for (const exported of info.orderedExports) {
    if (exported.provided !== true) continue;
    const end = exported.getTarget(moduleGraph, (step) => isSkippable(step.module));
    const target: ExportTarget | undefined = end && {
      id: plan.idOf(end.module),
      names: end.export ?? undefined,
      order: orderOf(end.connection.dependency),
    };
    exports.push(target ? [exported.name, target] : [exported.name]);
  }
  const { exportsType, defaultObject, treatAsCommonJs } = (module.buildMeta ?? {}) as Shape['kind'];
  const open = info.otherExportsInfo.provided !== false;
  const kind: ShapeKind = {
    exportsType,
    defaultObject,
    treatAsCommonJs,
    lacksDefault: open && info.getReadOnlyExportInfo('default').provided === false,
    async: moduleGraph.isAsync(module),
    importedAs: [module.getExportsType(moduleGraph, false), module.getExportsType(moduleGraph, true)],
  };
  return {
    kind,
    exports,
    open,
    sideEffectFree: module.getSideEffectsConnectionState(moduleGraph) === false,
  };
}

/** A dependency leads to the module that it named, and also to another where webpack skips that one. */
export function readLinks(dependency: Dependency, moduleGraph: ModuleGraph): Link[] {
  const connection = moduleGraph.getConnection(dependency);
  if (!connection?.module) return [];
  const reexports = reexportsOf(dependency);
  const link: Link = { module: connection.module, reexports, names: importedNames(dependency, moduleGraph) };
  if (dependency.category === 'worker') link.worker = true;
  else if (!connection.weak && connection.getActiveState(undefined) !== false) link.loads = true;
  const named = connection.resolvedModule;
  if (!named || named === link.module) return [link];
  return [{ module: named, reexports, names: (dependency as { ids?: string[] }).ids }, link];
}
