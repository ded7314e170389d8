import type { ModuleGraph } from '../graph/module-graph.js';
import { rootId } from '../graph/record.js';
import { hash } from '../hash.js';
import { isTypeScript } from '../project/file-kinds.js';
import { isInPackage } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { Builder } from './builder.js';

/**
 * A ts-loader that checks types holds a program of all the files, which it read from disk by itself. It learns of
 * a new text only by being asked to build that file. This does so first, so that importers are built against it.
 * Gives the modules that must be built again although none of their own inputs changed.
 */
export async function refreshTypeProgram(
  changed: readonly string[],
  project: Project,
  graph: ModuleGraph,
  builder: Builder,
): Promise<string[]> {
  const { files, paths, context } = project;
  const edited = changed.filter(isTypeScript);
  const isAnyDeleted = edited.some((path) => !files.stat(path));
  // Nothing takes a file out of the program.
  if (isAnyDeleted) await builder.dropCompiler();

  const tracked = builder.isStarted ? [] : context.allFiles.map((file) => paths.absolute(file.sourcePath));
  const overlaid = tracked.filter((path) => isTypeScript(path) && files.differsFromDisk(path));
  const shown = [...new Set([...edited, ...overlaid])].filter((path) => files.stat(path)?.isFile());
  if (shown.length > 0)
    await builder.buildUnloaded(shown.map((path) => rootId('unloaded', paths.portable(path))));

  // The values of a `const enum` are copied into its users, through any number of re-exports.
  const reachesFar = isAnyDeleted || edited.some((path) => /\bconst\s+enum\b/.test(files.text(path)));
  if (!reachesFar) return [];
  return [...graph.records()]
    .filter(({ source }) => source && isTypeScript(source) && !isInPackage(source))
    .map(({ id }) => id);
}

/** A hash of all the tracked TypeScript. Type errors and emitted code are known to hold only while it does. */
export function typeProgramVersion({ context }: Project): string {
  const files = context.allFiles.filter(({ sourcePath }) => isTypeScript(sourcePath));
  return hash(
    files
      .map(({ sourcePath, version }) => `${sourcePath} ${version}`)
      .sort()
      .join(),
  );
}
