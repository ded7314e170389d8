import { isAbsolute, resolve } from 'node:path';
import { projectPath } from '../files/paths.js';
import { changedSince } from '../files/watch-list.js';
import { hashFile } from '../hash.js';

/** Sets a file on disk apart from a served one among a spec's reads. No served path starts like this. */
const ON_DISK = './';

/**
 * The untracked files that tests have read, with what they held at the time.
 *
 * A file that changes while tests run may have been read too early, so they run again. If it changes during that
 * run too, it is the tests' own output, and running them for it would never end.
 */
export class DiskReads {
  private readonly hashes = new Map<string, string>();
  private readonly suspects = new Set<string>();
  /** Those that changed during the last run that read them. */
  private readonly restless = new Set<string>();
  /** For each file read in this run, whether it counts as the tests' own output. */
  private readonly seenInRun = new Map<string, boolean>();
  private runStart = 0;
  private isRepeat = false;

  constructor(
    private readonly projectDir: string,
    private readonly watch: (absolute: string) => void,
  ) {}

  get hasSuspects(): boolean {
    return this.suspects.size > 0;
  }

  /** In a run that repeats one for the sake of such files, whatever changes is output, under a new name too. */
  startRun({ isRepeat }: { isRepeat: boolean }): void {
    this.isRepeat = isRepeat;
    this.runStart = Date.now();
    this.seenInRun.clear();
  }

  /** Notes what a spec read, and names each in a way that holds in a checkout at another path. */
  note(reads: string[]): string[] {
    return reads.map((read) => (isAbsolute(read) ? this.record(read) : read));
  }

  /** These absolute paths may have changed. */
  suspect(paths: string[]): void {
    for (const path of paths) this.suspects.add(this.nameOf(path));
  }

  /** The names of the suspects that no longer hold what the tests read. */
  takeChanged(): string[] {
    const changed: string[] = [];
    for (const name of this.suspects) {
      const now = hashFile(resolve(this.projectDir, name));
      if (this.hashes.get(name) !== now) changed.push(name);
      this.hashes.set(name, now);
    }
    this.suspects.clear();
    return changed;
  }

  store(): [string, string][] {
    return [...this.hashes];
  }

  restore(stored: [string, string][]): void {
    for (const [name, known] of stored) {
      this.hashes.set(name, known);
      this.suspects.add(name);
      this.watch(resolve(this.projectDir, name));
    }
  }

  private record(absolute: string): string {
    const name = this.nameOf(absolute);
    if (this.seenInRun.get(name) === false) return name;
    const now = hashFile(absolute);
    const before = this.hashes.get(name);
    const changed = before === undefined ? changedSince(absolute, this.runStart) : before !== now;
    const isOutput = this.seenInRun.get(name) ?? (changed && (this.isRepeat || this.restless.has(name)));
    this.seenInRun.set(name, isOutput);
    if (changed || isOutput) this.restless.add(name);
    else this.restless.delete(name);

    const isInDoubt = changed && !isOutput;
    this.hashes.set(name, isInDoubt ? 'in doubt' : now);
    if (isInDoubt) this.suspects.add(name);
    this.watch(absolute);
    return name;
  }

  private nameOf(absolute: string): string {
    return ON_DISK + projectPath(this.projectDir, absolute);
  }
}
