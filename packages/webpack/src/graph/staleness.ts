import { hash } from '../hash.js';
import type { ModuleGraph } from './module-graph.js';
import type { Edge, ModuleRecord, Shape } from './record.js';

/** The names that were added, removed or led elsewhere, or `all` when the module changed in kind. */
function changedNames(before: Shape, after: Shape): Set<string> | 'all' {
  const isSameKind =
    before.open === after.open &&
    before.sideEffectFree === after.sideEffectFree &&
    JSON.stringify(before.kind) === JSON.stringify(after.kind);
  if (!isSameKind) return 'all';
  const describe = (shape: Shape): Map<string, string> =>
    new Map(shape.exports.map((entry) => [entry[0], JSON.stringify(entry)]));
  const [old, now] = [describe(before), describe(after)];
  return new Set([...old.keys(), ...now.keys()].filter((name) => old.get(name) !== now.get(name)));
}

/** The importers whose code or warnings are out of date now that a module was rebuilt. */
export function staleImporters(graph: ModuleGraph, before: ModuleRecord, after: ModuleRecord): string[] {
  const names = changedNames(before.shape, after.shape);
  const isMended = before.failure !== undefined && after.failure === undefined;
  if (names !== 'all' && names.size === 0 && !isMended) return [];
  return [...graph.importers.get(after.id)].filter((id) => {
    const importer = graph.get(id)!;
    const edge = importer.edges.find((each) => each.id === after.id)!;
    if (names === 'all' || (isMended && edge.blind)) return true;
    if (names.size === 0) return false;
    // The warning for a missing export lists the names that there are.
    return (
      edge.reexports === 'all' ||
      importer.warnings.length > 0 ||
      importer.names.some((name) => names.has(name))
    );
  });
}

function cycleThrough(graph: ModuleGraph, id: string, follows: (edge: Edge) => boolean): string[] {
  const reached = graph.reach([id], follows);
  const members = new Set([id]);
  for (const member of members) {
    for (const importer of graph.importers.get(member)) if (reached.has(importer)) members.add(importer);
  }
  return [...members];
}

/**
 * The modules that must be built in one compilation with this one. Being async, and names under `export *`,
 * spread from module to importer; in a cycle, old shapes would keep each other alive after their cause is gone.
 */
export function builtTogether(graph: ModuleGraph, id: string): string[] {
  return [...cycleThrough(graph, id, (edge) => edge.reexports !== undefined), ...asyncCycle(graph, id)];
}

function asyncCycle(graph: ModuleGraph, id: string): string[] {
  const isAsync = (each: string): boolean => graph.get(each)?.shape.kind.async === true;
  return isAsync(id) ? cycleThrough(graph, id, (edge) => isAsync(edge.id)) : [];
}

/**
 * An importer waits for a whole cycle of async modules, so it must see them all, and depends on each. This says
 * so in the shape of a module whose cycle was just built.
 */
export function markAsyncCycle(graph: ModuleGraph, record: ModuleRecord, built: ReadonlySet<string>): void {
  const members = asyncCycle(graph, record.id).sort();
  if (members.length < 2 || !members.every((id) => built.has(id))) return;
  const cycle = members
    .map((id) => graph.get(id)!)
    .map(({ id, source, inputs }) => id + inputs[`content:${source}`]);
  record.shape = { ...record.shape, kind: { ...record.shape.kind, cycle: hash(cycle.join()) } };
  record.stubbable = false;
}
