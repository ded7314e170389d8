import type { SandboxContents } from '../contracts/runner.js';
import type { Graph } from '../site/graph.js';
import { byOrder, type SiteFile } from '../site/site-file.js';

/** What a sandbox loads to run these spec files. `ownScripts` are their files where they load by no tag, as in node. */
export function sandboxContents(graph: Graph, specs: string[], ownScripts: SiteFile[]): SandboxContents {
  const { page } = graph;
  const tagged = new Set(page);
  const roots = specs.flatMap((spec) => graph.roots.get(spec) ?? []);
  const imported = graph
    .closure([...page.filter(({ imports }) => imports.length), ...roots])
    .filter((file) => !tagged.has(file));
  const scripts = ownScripts.length ? [...page, ...ownScripts].sort(byOrder) : page;
  const isStyle = ({ type }: SiteFile): boolean => type === 'css';
  return {
    styles: [...page, ...imported].filter(isStyle),
    modules: imported.filter(({ type }) => type === 'js'),
    scripts: scripts
      .filter((file) => !isStyle(file))
      .map((file) => ({ file, spec: file.spec, module: file.module })),
    specs,
  };
}
