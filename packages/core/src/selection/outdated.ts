import { PAGE } from '../contracts/runner.js';
import { withoutExtension } from '../files/paths.js';
import type { Results, SpecRecord } from '../results/results.js';
import type { Graph } from '../site/graph.js';
import type { SiteChanges } from '../site/versions.js';

export interface OutdatedOptions {
  results: Results;
  graph: Graph;
  /** Every spec file, in order. */
  specs(): string[];
  /** Whether a spec file shares the page with all others, whatever it declares. */
  isAlwaysLoaded(spec: string): boolean;
  /** In node an import is known only by having been tried, so a new file may mend or redirect one. */
  resolvesAtRunTime: boolean;
}

const bearsOnPage = (record: SpecRecord | undefined): boolean =>
  Boolean(record?.rootHooks || record?.focus.length);

/** The name by which an import finds a file: without its extension, and a folder's for an index. */
const stemOf = (path: string): string => withoutExtension(path.replace(/^\.\//, '')).replace(/\/index$/, '');

/** The spec files whose results no longer stand for the code as it is. */
export class Outdated {
  readonly specs = new Set<string>();
  /** Those with a root hook or a focus, which bear on the tests of every other. */
  private readonly pageWide = new Set<string>();
  private pageOrder: string | undefined;

  constructor(private readonly options: OutdatedOptions) {}

  /** Whether every sandbox must load this spec file, for its tests to mean what they would on one page. */
  isShared(spec: string): boolean {
    return spec === PAGE || this.pageWide.has(spec) || this.options.isAlwaysLoaded(spec);
  }

  markAll(): void {
    for (const spec of [PAGE, ...this.options.specs()]) this.specs.add(spec);
  }

  /** Marks every spec file that could see these changes, and returns the ones that are gone. */
  mark({ changed, added }: SiteChanges): string[] {
    const { results, graph, resolvesAtRunTime } = this.options;
    const present = new Set([PAGE, ...this.options.specs()]);
    const gone = [...results.specs.keys()].filter((spec) => !present.has(spec));
    const { specs, page } = graph.reaching(changed);
    const stems = new Set(resolvesAtRunTime ? added.map(stemOf) : []);
    const mayHaveSeen = (read: string): boolean =>
      changed.has(read) || (stems.size > 0 && stems.has(stemOf(read)));
    for (const spec of present) {
      const record = results.specs.get(spec);
      if (record?.reads.some(mayHaveSeen) || (stems.size && record?.errors.length)) specs.add(spec);
      if (!record) this.specs.add(spec);
    }

    const { pageOrder } = graph;
    const sharedChanged = [...specs, ...gone].some(
      (spec) => this.isShared(spec) && (present.has(spec) || this.pageWide.has(spec)),
    );
    if (page || pageOrder !== this.pageOrder || sharedChanged) this.markAll();
    this.pageOrder = pageOrder;
    for (const spec of specs) if (present.has(spec)) this.specs.add(spec);
    for (const spec of this.specs) if (!present.has(spec)) this.specs.delete(spec);
    for (const spec of gone) {
      results.delete(spec);
      this.pageWide.delete(spec);
    }
    return gone;
  }

  /** Takes note of spec files that ran whole. `loadedWith` gives the spec files that were in the same sandbox. */
  settle(records: SpecRecord[], loadedWith: (spec: string) => ReadonlySet<string> | undefined): void {
    let found = false;
    for (const record of records) {
      if (record.spec === PAGE) continue;
      found ||= bearsOnPage(record) && !this.isShared(record.spec);
      if (bearsOnPage(record)) this.pageWide.add(record.spec);
      else this.pageWide.delete(record.spec);
    }
    const pageWide = [...this.pageWide];
    const sawAll = (spec: string): boolean => pageWide.every((other) => loadedWith(spec)?.has(other));
    for (const { spec } of records) if (sawAll(spec)) this.specs.delete(spec);
    if (!found) return;
    for (const spec of [PAGE, ...this.options.specs()]) if (!sawAll(spec)) this.specs.add(spec);
  }

  store(): { specs: string[]; pageOrder?: string } {
    return { specs: [...this.specs], pageOrder: this.pageOrder };
  }

  /** Call after the results are restored. */
  restore({ specs, pageOrder }: ReturnType<Outdated['store']>): void {
    for (const spec of specs) this.specs.add(spec);
    this.pageOrder = pageOrder;
    for (const record of this.options.results.specs.values()) {
      if (record.spec !== PAGE && bearsOnPage(record)) this.pageWide.add(record.spec);
    }
  }
}
