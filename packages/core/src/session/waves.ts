import { resolve } from 'node:path';
import type { LogLine, Problem, TestResult } from '../contracts/report.js';
import { PAGE, type PlannedSpec, type Runner, type RunPlan, type SpecOutcome } from '../contracts/runner.js';
import type { ReportEvent } from '../contracts/session.js';
import { toResult } from '../results/results.js';
import { tally } from '../results/tally.js';
import { sandboxContents } from '../selection/contents.js';
import { planFirstWave } from '../selection/first-wave.js';
import type { Build } from './build.js';
import type { Events } from './events.js';
import type { Ledger } from './ledger.js';
import type { Queries } from './queries.js';

/** Three rounds are the most that a sound project needs. */
const MOST_ROUNDS = 10;

export interface WaveOptions {
  build: Build;
  ledger: Ledger;
  queries: Queries;
  runner: Runner;
  events: Events;
  unsaved: ReadonlyMap<string, string>;
  watching: boolean;
}

/** Runs what is due, the likeliest tests first, and reports. What a cancelled run leaves is kept for the next. */
export class Waves {
  /** The number of the last report. */
  run = 0;
  /** The user's files that changed since results were last settled. */
  readonly edited = new Set<string>();
  /** Tests to run first, by id. */
  readonly wanted = new Set<string>();
  /** Spec files that have run whole, or gone, since the last settled report. */
  readonly replaced = new Set<string>();

  constructor(private readonly options: WaveOptions) {}

  /** Runs until nothing is due, or until the signal. `since` is when the change was seen. */
  async runDue(signal: AbortSignal, since: number): Promise<void> {
    const { ledger, build, watching } = this.options;
    const { reads } = ledger;
    const { edited, wanted } = this;
    // A first run has nothing to pick by, and a run that ends at once has one report.
    const first =
      this.run > 0 &&
      planFirstWave({ specs: ledger.due, results: ledger.results, units: build.units, edited, wanted });
    if (first) await this.runFirst(first, signal, since);
    let isRepeat = false;
    // Running may show that a spec file bears on the whole page, or that a file changed under a test.
    for (let round = 0, due = ledger.due; due.length && !signal.aborted; due = ledger.due) {
      if (++round > MOST_ROUNDS) {
        throw new Error(
          `Running ${due.at(-1) || 'the page'} keeps outdating it. Check for a test that writes a file which tests read.`,
        );
      }
      reads.startRun({ isRepeat });
      await this.runWhole(due, signal);
      // A single run leaves the doubt in the cache, for the next one.
      isRepeat = watching && reads.hasSuspects;
      if (isRepeat) ledger.mark();
    }
    if (signal.aborted) return;
    edited.clear();
    wanted.clear();
    if (!this.brokenUnsaved().length) build.units.retired.clear();
  }

  /** The problems of unsaved text that no longer builds. Running it would only wipe the last results. */
  brokenUnsaved(): Problem[] {
    const { build, unsaved } = this.options;
    if (!unsaved.size) return [];
    return [...build.pipeline.errors, ...build.graph.problems].filter(
      ({ file }) =>
        file &&
        unsaved.has(resolve(build.config.projectDir, file)) &&
        !build.units.of(file).length &&
        build.units.lastOf(file).length,
    );
  }

  reportSettled(since: number): void {
    const replaced = [...this.replaced];
    const ran = this.options.ledger.records.filter(({ spec }) => this.replaced.has(spec));
    this.replaced.clear();
    this.report({
      settled: true,
      replaced,
      since,
      tests: ran.flatMap(({ tests }) => tests.map(toResult)),
      logs: ran.flatMap(({ logs }) => logs),
    });
  }

  /** `loadedWith` learns which spec files each one's sandbox loads. */
  plan(specs: PlannedSpec[], loadedWith = new Map<string, ReadonlySet<string>>()): RunPlan {
    const { build, ledger } = this.options;
    const { config, graph, entries, site } = build;
    return {
      specs,
      filter: ledger.scope.testFilter,
      workers: config.sharedPage ? 1 : this.run ? config.workers.regular : config.workers.initial,
      contents: (share) => {
        const asked = new Set(share);
        const loaded = build.loadable.filter((spec) => asked.has(spec) || ledger.outdated.isShared(spec));
        const company = new Set(loaded);
        for (const spec of share) loadedWith.set(spec, company);
        const untagged = config.env.type === 'node' ? loaded.filter((spec) => !graph.roots.has(spec)) : [];
        return sandboxContents(
          graph,
          loaded,
          untagged.flatMap((spec) => site.file(entries.get(spec)?.view.path ?? spec) ?? []),
        );
      },
    };
  }

  private async runFirst(specs: PlannedSpec[], signal: AbortSignal, since: number): Promise<void> {
    const outcomes: SpecOutcome[] = [];
    await this.execute(this.plan(specs), signal, (each) => outcomes.push(...each));
    const ran = outcomes.filter((outcome) => !this.isHalfTyped(outcome));
    if (signal.aborted || !ran.some(({ tests, errors }) => tests.length || errors.length)) return;
    for (const outcome of ran) this.options.ledger.results.merge(outcome);
    this.wanted.clear();
    this.report({
      settled: false,
      replaced: [],
      since,
      tests: ran.flatMap(({ tests }) => tests.map(toResult)),
      logs: [],
    });
  }

  private async runWhole(due: string[], signal: AbortSignal): Promise<void> {
    const { ledger } = this.options;
    const { results } = ledger;
    const costOf = (spec: string): number | undefined =>
      results.specs.get(spec)?.tests.reduce((sum, test) => sum + test.duration, 0);
    const loadedWith = new Map<string, ReadonlySet<string>>();
    const waiting = new Set(due);
    await this.execute(
      this.plan(
        due.map((path) => ({ path, cost: costOf(path) })),
        loadedWith,
      ),
      signal,
      (outcomes) => {
        const kept = outcomes.map((outcome) =>
          this.isHalfTyped(outcome)
            ? { ...outcome, tests: results.specs.get(outcome.spec)?.tests ?? [] }
            : outcome,
        );
        ledger.record(kept, (spec) => loadedWith.get(spec));
        for (const { spec } of outcomes) {
          this.replaced.add(spec);
          waiting.delete(spec);
        }
      },
    );
    if (signal.aborted) return;
    if (waiting.size)
      throw new Error(
        `The runner gave no result for ${[...waiting].map((spec) => (spec === PAGE ? 'the page' : spec)).join(', ')}.`,
      );
  }

  /** A spec file that unsaved text kept from loading. */
  private isHalfTyped({ tests, errors }: SpecOutcome): boolean {
    return this.options.unsaved.size > 0 && !tests.length && errors.length > 0;
  }

  private async execute(
    plan: RunPlan,
    signal: AbortSignal,
    onOutcomes: (outcomes: SpecOutcome[]) => void,
  ): Promise<void> {
    const { runner, events } = this.options;
    const start = performance.now();
    await runner.run(plan, {
      signal,
      onOutcomes,
      onProgress: (done) => events.progress(`Running tests: ${done} done`),
    });
    events.addTime('tests', performance.now() - start);
  }

  private report(of: {
    settled: boolean;
    replaced: string[];
    since: number;
    tests: TestResult[];
    logs: LogLine[];
  }): void {
    const { ledger, queries, events } = this.options;
    const { settled, replaced, since, tests, logs } = of;
    const { records } = ledger;
    const { ok, summary, errors, warnings } = queries.verdict(records, settled);
    const failing = summary.failed ? tally(records).failing : [];
    events.emit({
      type: 'report',
      report: { run: ++this.run, settled, ok, summary, tests, errors, warnings, logs },
      replaced,
      failing: failing.map(toResult),
      elapsed: performance.now() - since,
      profile: events.takeProfile(),
    } satisfies ReportEvent);
  }
}
