import { resolve } from 'node:path';
import type { PostprocessorContext } from '@tammar/core';
import type { WebpackSettings } from '../settings.js';
import { isCode } from './file-kinds.js';
import { Overlay } from './overlay.js';
import { isInPackage, Paths } from './paths.js';
import { ProjectFiles } from './project-files.js';

/** Which counters a file's modules get. A `transformed` file came with its own. */
export type Treatment = 'all' | 'functions' | 'transformed' | 'none';

/** The user's project, as every stage of the build sees it. */
export class Project {
  readonly paths: Paths;
  readonly files: ProjectFiles;
  /** When the current batch began. */
  startedAt = 0;

  constructor(
    /** The current batch's. */
    public context: PostprocessorContext,
    readonly settings: WebpackSettings,
  ) {
    this.paths = new Paths(context.projectDir);
    this.files = new ProjectFiles(new Overlay(context.projectDir, context.baseDir));
  }

  /** Moves on to a batch, and gives the absolute paths that it may have changed. */
  enter(context: PostprocessorContext): string[] {
    this.context = context;
    this.startedAt = Date.now();
    this.files.forget();
    return [...new Set([...context.changedPaths, ...this.files.overlay.update(context)])];
  }

  treatment(path: string): Treatment {
    if (this.files.overlay.transformedAt(path)) return 'transformed';
    const file = this.context.fileAt(path);
    if (file?.test) return file.instrument ? 'functions' : 'none';
    if (file?.instrument && !file.binary) return 'all';
    return this.settings.coverImported && isCode(path) && !isInPackage(path) ? 'all' : 'none';
  }

  /** The absolute path of the user's file that a resource stands for. */
  sourceOf({ path, query }: { path: string; query: string }): string {
    const transformed = this.files.overlay.transformedAt(path);
    if (transformed) return this.paths.absolute(transformed.sourcePath);
    const mapped = this.settings.mapResourceToPath?.(path + query);
    const source = mapped && mapped !== path + query ? resolve(this.paths.projectDir, mapped) : path;
    // Webpack follows links, and a tracked file keeps the path that its pattern matched.
    const tracked = this.context.fileAt(source);
    return tracked ? this.paths.absolute(tracked.sourcePath) : source;
  }
}
