import { mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Logger } from '../contracts/logger.js';
import { projectPath } from '../files/paths.js';
import { statOf } from '../files/disk.js';
import { hashFile } from '../hash.js';
import { readCacheFile, writeCacheFile } from './cache-file.js';
import { discard, isRunning } from './cache-home.js';

/** Enough to switch between a few configs or branches without starting cold. */
const GENERATIONS_KEPT = 4;
const LATE_INPUTS = 'late-inputs';

/**
 * What is kept for one fingerprint of the config. Tools read more config files while they build; those are listed
 * here, and a change to one empties the generation.
 */
export class Cache {
  readonly dir: string;
  /** Hashes by path, relative to the project. */
  private readonly lateInputs: Record<string, string>;
  private warned = false;

  constructor(
    home: string,
    fingerprint: string,
    private readonly projectDir: string,
    private readonly logger: Logger,
  ) {
    this.dir = join(home, `config-${fingerprint}`);
    const stored = this.read(LATE_INPUTS) as Record<string, string> | undefined;
    const holds =
      stored &&
      Object.entries(stored).every(([path, known]) => hashFile(resolve(projectDir, path)) === known);
    this.lateInputs = holds ? stored : {};
    if (!holds) {
      discard(this.dir);
      this.write(LATE_INPUTS, this.lateInputs);
    }
    this.attempt(() => this.tidy(home));
  }

  /** Absolute paths. */
  get inputs(): string[] {
    return Object.keys(this.lateInputs).map((path) => resolve(this.projectDir, path));
  }

  addInputs(hashes: Iterable<[absolute: string, hash: string]>): void {
    for (const [absolute, known] of hashes) this.lateInputs[projectPath(this.projectDir, absolute)] = known;
    // Whatever is kept without this list could not be trusted later.
    if (!this.write(LATE_INPUTS, this.lateInputs)) discard(join(this.dir, LATE_INPUTS));
  }

  read(name: string): unknown {
    return readCacheFile(join(this.dir, name));
  }

  write(name: string, value: unknown): boolean {
    return this.attempt(() => writeCacheFile(join(this.dir, name), value));
  }

  folder(name: string): string {
    this.attempt(() => mkdirSync(join(this.dir, name), { recursive: true }));
    return join(this.dir, name);
  }

  private attempt(action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      if (!this.warned) {
        this.logger.warn(
          `The cache in ${this.dir} cannot be written (${(error as NodeJS.ErrnoException).code}), so the next start will be slower. Make room, or name another folder with --cache-dir.`,
        );
      }
      this.warned = true;
      return false;
    }
  }

  private tidy(home: string): void {
    utimesSync(this.dir, new Date(), new Date());
    for (const name of readdirSync(this.dir)) {
      const writer = /\.(\d+)\.draft$/.exec(name)?.[1];
      if (writer && !isRunning(Number(writer))) discard(join(this.dir, name));
    }
    const others = readdirSync(home)
      .filter((name) => name.startsWith('config-') && join(home, name) !== this.dir)
      .map((name) => ({ dir: join(home, name), used: statOf(join(home, name))?.mtimeMs ?? 0 }))
      .sort((a, b) => b.used - a.used);
    for (const { dir } of others.slice(GENERATIONS_KEPT - 1)) discard(dir);
  }
}
