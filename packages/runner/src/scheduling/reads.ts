import type { Hits } from '@tammar/core';

interface Reader {
  spec: string;
  /** Of the test or hook that was running; they fill in as it goes on. */
  hits: Hits;
  paths: Set<string>;
}

/** Which spec files of one sandbox depend on the files that it fetched. In doubt, more do. */
export class Reads {
  private readonly ofAll = new Set<string>();
  private readonly ofSpec = new Map<string, Set<string>>();
  private readonly readers = new Map<Hits, Reader>();

  addForAll(path: string): void {
    this.ofAll.add(path);
  }

  addForSpec(path: string, spec: string): void {
    this.ofSpec.set(spec, (this.ofSpec.get(spec) ?? new Set()).add(path));
  }

  addForActivity(path: string, spec: string, hits: Hits): void {
    if (!this.readers.has(hits)) this.readers.set(hits, { spec, hits, paths: new Set() });
    this.readers.get(hits)!.paths.add(path);
  }

  /** A helper may keep what it fetched for one spec file and hand it to the next, so those who ran it count too. */
  of(spec: string, ran: Hits[]): string[] {
    const paths = new Set([...this.ofAll, ...(this.ofSpec.get(spec) ?? [])]);
    const units = new Set(this.readers.size > 0 ? ran.flatMap((hits) => Object.keys(hits)) : []);
    for (const reader of this.readers.values()) {
      if (reader.spec !== spec && !Object.keys(reader.hits).some((key) => units.has(key))) continue;
      for (const path of reader.paths) paths.add(path);
    }
    return [...paths];
  }
}
