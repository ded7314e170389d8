import type { CoverageUnit } from '@tammar/instrument';
import { compileGlob } from '../files/glob.js';
import { type Counted, type Counts, joinUnits, sumHits } from '../results/coverage.js';
import type { Build } from './build.js';
import type { Ledger } from './ledger.js';

/** The counts of the code as it is now, worked out when asked for and kept until results or code change. */
export class ProjectCoverage {
  private readonly excluded: RegExp[];
  private kept: { revision: number; scope: unknown; counts: Counts; declaring: Set<string> } | undefined;

  constructor(
    private readonly build: Build,
    private readonly ledger: Ledger,
  ) {
    const { config, site } = build;
    this.excluded = config.filesWithNoCoverageCalculated.map(
      (glob) => compileGlob(glob, config.projectDir).regexp,
    );
    site.listen(() => (this.kept = undefined));
  }

  /** Every file that coverage reports. */
  all(): Counted[] {
    return this.build.units.paths.flatMap((path) => this.of(path) ?? []);
  }

  of(path: string): Counted | undefined {
    return joinUnits(this.unitsOf(path), this.current().counts);
  }

  /** None for a file that coverage leaves out. */
  unitsOf(path: string): CoverageUnit[] {
    const known = this.build.units.of(path);
    return this.isReported(path, known[0]?.source) ? known.map(({ unit }) => unit) : [];
  }

  isReported(path: string, source: string | undefined): boolean {
    const { entries, config } = this.build;
    if (entries.get(path)?.source.test || this.current().declaring.has(path)) return false;
    if (this.excluded.some((glob) => glob.test(path))) return false;
    const hint = config.ignoreCoverageForFile;
    return !(hint && source && hint.test(source) && commentsOf(source).some((comment) => hint.test(comment)));
  }

  private current(): NonNullable<typeof this.kept> {
    const { results, scope } = this.ledger;
    if (this.kept?.revision === results.revision && this.kept.scope === scope) return this.kept;
    const { records } = this.ledger;
    const units = [...this.build.units.current.values()].map(({ unit }) => unit);
    const declaring = new Set(records.flatMap(({ tests }) => tests.map(({ file }) => file)));
    return (this.kept = {
      revision: results.revision,
      scope,
      counts: sumHits(units, results.hitsOf(records)),
      declaring,
    });
  }
}

function commentsOf(source: string): string[] {
  return source.match(/\/\*[^]*?\*\/|(?:\/\/|#).*/g) ?? [];
}
