import { holdEssentials, Map, Set } from '../built-ins.js';
import type { Catalog, Test } from '../catalog.js';
import { toFailure } from '../failure.js';
import type { Failure } from '../protocol.js';
import { eventInHand } from './adapter.js';
import { namesOf, testsOf, type Runnable, type Runner, type Suite } from './mocha-library.js';

export interface Declarations {
  /** Those that the job asks for. */
  tests: Map<Runnable, Test>;
  /** The spec file that declared each `before` and `after` hook. */
  hookSpecs: Map<Runnable, string>;
}

/** Prunes Mocha's tree when its run starts, and turns its events into results. */
export class MochaReporter {
  private readonly tests: Declarations['tests'];
  private readonly hookSpecs: Declarations['hookSpecs'];
  /** Mocha gives up the rest of a suite when one of its hooks fails. */
  private readonly stopped = new Map<Suite, Failure>();
  /** Mocha ends a test before its `afterEach` hooks, so ours ends when something else begins. */
  private current: { test: Test; skipped: boolean; restoreEssentials(): void } | undefined;

  constructor(
    private readonly catalog: Catalog,
    declarations: Declarations,
    private readonly afterBody: () => void,
  ) {
    this.tests = declarations.tests;
    this.hookSpecs = declarations.hookSpecs;
  }

  follow(runner: Runner, root: Suite, done: () => void): void {
    // Mocha drops every remaining test when an error turns up just after one has passed.
    runner.abort = () => {};
    runner.on('start', () => this.prune(runner, root));
    runner.on('suite', () => this.endCurrent());
    runner.on('test', (runnable) => this.startTest(runnable));
    runner.on('hook', (hook) => this.startHook(hook));
    runner.on('pass', () => this.afterBody());
    runner.on('pending', (runnable) => this.skip(runnable));
    runner.on('fail', (runnable, error) => this.fail(runnable, toFailure(eventInHand()?.error ?? error)));
    runner.on('suite end', (suite) => this.endSuite(suite));
    runner.on('end', () => {
      this.endCurrent();
      done();
    });
  }

  /** Mocha has applied `.only` by now, to every test that was loaded. It runs no hook of a suite left empty. */
  private prune(runner: Runner, root: Suite): void {
    const matches = (runnable: Runnable): boolean =>
      runner._grep.test(runnable.fullTitle()) !== !!runner._invert;
    const keep = (suite: Suite): void => {
      suite.tests = suite.tests.filter((runnable) => this.tests.has(runnable) && matches(runnable));
      suite.suites.forEach(keep);
    };
    keep(root);
    const kept = new Set(testsOf(root));
    for (const [runnable, test] of this.tests) if (!kept.has(runnable)) this.catalog.end(test, 'skipped');
  }

  private startTest(runnable: Runnable): void {
    const test = this.tests.get(runnable);
    if (test === this.current?.test) return;
    this.endCurrent();
    if (!test) return;
    this.current = { test, skipped: false, restoreEssentials: holdEssentials() };
    this.catalog.start(test);
  }

  private startHook(hook: Runnable): void {
    const spec = this.hookSpecs.get(hook);
    if (spec === undefined) return;
    this.endCurrent();
    this.catalog.startHook(spec, namesOf(hook.parent), this.waiting(hook.parent!));
  }

  private skip(runnable: Runnable): void {
    const test = this.tests.get(runnable);
    if (test && test === this.current?.test) this.current.skipped = true;
    else if (test) this.catalog.end(test, 'skipped');
  }

  private fail(runnable: Runnable, failure: Failure): void {
    this.afterBody();
    const test = this.tests.get(runnable);
    if (test) return this.catalog.fail(test, failure);
    if (runnable.type !== 'hook') return this.catalog.fault(failure);

    const suite = runnable.parent!;
    const spec = this.hookSpecs.get(runnable);
    const ofHook = { ...failure, message: `${runnable.title}: ${failure.message}` };
    this.stopped.set(suite, ofHook);
    if (spec === undefined && this.current) this.catalog.fail(this.current.test, ofHook);
    else if (!suite._beforeAll.includes(runnable) || this.waiting(suite).length === 0) {
      this.catalog.fault(ofHook, spec);
    }
  }

  private endSuite(suite: Suite): void {
    this.endCurrent();
    this.catalog.endHooks();
    const failure = this.stopped.get(suite);
    if (!failure) return;
    for (const test of this.waiting(suite)) {
      this.catalog.fail(test, { ...failure, message: `Not run, after ${failure.message}` });
      this.catalog.end(test, 'failed');
    }
  }

  private endCurrent(): void {
    if (!this.current) return;
    this.current.restoreEssentials();
    this.catalog.end(this.current.test, this.current.skipped ? 'skipped' : 'passed');
    this.current = undefined;
  }

  private waiting(suite: Suite): Test[] {
    return testsOf(suite)
      .filter((runnable) => !runnable.pending)
      .flatMap((runnable) => this.tests.get(runnable) ?? [])
      .filter((test) => !test.ended);
  }
}
