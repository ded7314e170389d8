import type { SourceMap } from '@tammar/instrument';
import type { Place } from '../contracts/report.js';
import type { Site } from '../contracts/runner.js';
import { chainedMap, locate } from './locate.js';
import { type SiteFile, sourceOf } from './site-file.js';

export type Layer = 'tracked' | 'created';

/** Told of each file that comes, goes or is replaced, so that an index costs what the edit touched. */
export type SiteListener = (before: SiteFile | undefined, after: SiteFile | undefined) => void;

/** The files that a sandbox is served. A created file hides the tracked one at its path. */
export class ProjectSite implements Site {
  readonly layers: Record<Layer, Map<string, SiteFile>> = { tracked: new Map(), created: new Map() };
  private readonly aliases = new Map<string, string>();
  private readonly listeners: SiteListener[] = [];

  constructor(private readonly textOf: (sourcePath: string) => string | undefined) {}

  listen(listener: SiteListener): void {
    this.listeners.push(listener);
  }

  /** Puts a file at a path, or with none, clears it. */
  set(layer: Layer, path: string, file: SiteFile | undefined): void {
    const before = this.at(path);
    if (file) this.layers[layer].set(path, file);
    else this.layers[layer].delete(path);
    const after = this.at(path);
    if (before === after) return;
    if (before?.alias && this.aliases.get(before.alias) === path) this.aliases.delete(before.alias);
    if (after?.alias) this.aliases.set(after.alias, path);
    for (const listener of this.listeners) listener(before, after);
  }

  file(path: string): SiteFile | undefined {
    return this.at(path) ?? this.at(this.aliases.get(path) ?? path);
  }

  *files(): Generator<SiteFile> {
    yield* this.layers.created.values();
    for (const [path, file] of this.layers.tracked) if (!this.layers.created.has(path)) yield file;
  }

  locate(path: string, line: number, column: number): Required<Place> | undefined {
    const file = this.file(path);
    return file && locate(file, line, column, (name) => this.trackedBySuffix(name));
  }

  sourceMap(path: string): SourceMap | undefined {
    const file = this.file(path);
    const map = file && chainedMap(file);
    const source = file && sourceOf(file);
    if (!map || source === undefined) return map;
    return {
      ...map,
      sources: map.sources.map(() => source),
      sourcesContent: map.sources.map(() => this.textOf(source) ?? null),
    };
  }

  private at(path: string): SiteFile | undefined {
    return this.layers.created.get(path) ?? this.layers.tracked.get(path);
  }

  /** Maps name their sources by relative paths, absolute ones and addresses. */
  private trackedBySuffix(name: string): SiteFile | undefined {
    const names = name.split(/[\\/]/);
    for (let start = 0; start < names.length; start++) {
      const file = this.layers.tracked.get(names.slice(start).join('/'));
      if (file) return file;
    }
    return undefined;
  }
}
