// A module that fails keeps its shape and what it imported, so a typing error and its mend each cost one module.
import type { ModuleGraph } from './module-graph.js';
import { isReexport, NO_SHAPE, parseRoot, type Edge, type ModuleRecord } from './record.js';

/** Its importers throw as they load it, whatever their code says, unless webpack lets them skip it. */
export function keepPast(before: ModuleRecord, failed: ModuleRecord): ModuleRecord {
  if (before.shape.sideEffectFree || parseRoot(failed.id)) return failed;
  return { ...failed, shape: before.shape, edges: before.edges.map(({ id }) => ({ id })) };
}

/** What an importer is built against. As in a fresh build, a failed module may export anything. */
export const asSeenByImporters = (record: ModuleRecord): ModuleRecord =>
  record.failure ? { ...record, shape: NO_SHAPE } : record;

/** It has warnings, or it passes names on to a module that has. */
function leadsToWarnings(graph: ModuleGraph, importer: string, edge: Edge): boolean {
  const exporters = isReexport(edge) ? graph.leadingTo([importer], isReexport) : [];
  const users = [importer, ...[...exporters].flatMap((id) => [...graph.importers.get(id)])];
  return users.some((id) => graph.get(id)!.warnings.length > 0);
}

/**
 * A fresh build knows nothing of a failed module's past, so no report may show a problem that follows from it.
 * This drops the kept edges that lead to one, and gives the importers whose warnings may rest on a kept shape.
 */
export function dropTellingPast(graph: ModuleGraph): string[] {
  const failed = [...graph.troubled].map((id) => graph.get(id)!).filter(({ failure }) => failure);
  if (failed.length === 0) return [];
  const leadsToTrouble = graph.leadingTo(graph.troubled, () => true);
  for (const record of failed) {
    const edges = record.edges.filter(({ id }) => !leadsToTrouble.has(id));
    if (edges.length < record.edges.length) graph.set({ ...record, edges });
  }
  return failed.flatMap(({ id }) =>
    [...graph.importers.get(id)].filter((importer) => {
      const edge = graph.edge(importer, id);
      return !edge.blind && leadsToWarnings(graph, importer, edge);
    }),
  );
}
