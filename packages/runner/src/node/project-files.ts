import type { ResolvedConfig, ServedFile, Site } from '@tammar/core';
import { statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isInside, isLibrary } from './places.js';

/** Node's own first. `x.ts` answers to `x.js` through its alias, unless its compiler has `noRename`. */
const EXTENSIONS = ['.js', '.json', '.mjs', '.cjs', '.jsx', '.ts', '.tsx', '.mts', '.cts', '.coffee'];

/** Lays the served files over the project's folder: each runs at the path it has, or would have, on disk. */
export class ProjectFiles {
  constructor(
    private readonly site: Site,
    private readonly folders: Pick<ResolvedConfig, 'projectDir' | 'baseDir'>,
  ) {}

  absolute({ path }: Pick<ServedFile, 'path'>): string {
    return resolve(this.folders.projectDir, path);
  }

  /** The served file at a path in the project, or at its copy's in `baseDir`. */
  served(file: string): ServedFile | undefined {
    return isAbsolute(file) ? this.site.file(this.relative(file)) : undefined;
  }

  /** With `/`, and from the project's folder. */
  relative(file: string): string {
    const { projectDir, baseDir } = this.folders;
    return relative(isInside(baseDir, file) ? baseDir : projectDir, file).replaceAll(sep, '/');
  }

  /** What the core calls a file among a spec's reads. */
  readName(file: string): string {
    return this.served(file)?.path ?? resolve(this.folders.projectDir, this.relative(file));
  }

  /** The served file that an import of `target` means. Gives nothing where node would find another first. */
  find(target: string): ServedFile | undefined {
    const index = join(target, 'index');
    const namesFile = !/[\\/]$/.test(target);
    const asFile = namesFile ? [target, ...EXTENSIONS.map((extension) => target + extension)] : [];
    const manifest = join(target, 'package.json');
    for (const candidate of [...asFile, manifest, ...EXTENSIONS.map((extension) => index + extension)]) {
      const file = candidate === manifest ? undefined : this.served(candidate);
      if (file || isFile(candidate)) return file;
    }
    return undefined;
  }

  all(): string[] {
    return [...this.site.files()].map((file) => this.absolute(file));
  }

  specs(): string[] {
    return [...this.site.files()].flatMap(({ path, spec }) => (spec === path ? path : []));
  }

  outliers(): string[] {
    const { projectDir } = this.folders;
    return this.all().filter((file) => !isInside(projectDir, file) || isLibrary(file, this.folders));
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A part of the path is a file, or may not be read.
    return false;
  }
}
