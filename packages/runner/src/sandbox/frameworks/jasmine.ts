import { holdEssentials, Map, Promise, Set } from '../built-ins.js';
import type { Catalog, Test } from '../catalog.js';
import type { Failure } from '../protocol.js';
import { observe, wrap, type Adapter, type AdapterOptions, type Callable } from './adapter.js';
import {
  bootJasmine,
  configure,
  describeExpectation,
  isAtLeast,
  type Jasmine,
  type Result,
  type SpecFilter,
} from './jasmine-library.js';

interface Suite {
  name: string[];
  parent?: Suite;
  /** Those of nested suites too. */
  tests: Test[];
  isEmpty: boolean;
}

/** Jasmine hides its tree more with each version, so this follows the calls of its global functions. */
export class JasmineAdapter implements Adapter {
  readonly framework: Jasmine;
  private readonly catalog: Catalog;
  private readonly reportRejections: boolean;
  private readonly tests = new Map<string, Test>();
  private readonly leftOut = new Set<string>();
  private readonly suiteSpecs = new Map<string, string>();
  private suite: Suite = { name: [], tests: [], isEmpty: true };
  /** Jasmine 2 asks its filter while the test is being declared, before its id is known. */
  private declaringLeftOut = false;
  private restoreEssentials: (() => void) | undefined;
  /** Older versions keep only the text of an uncaught error. These have the stacks. */
  private uncaught: Failure[] = [];

  constructor({ library, catalog, settings, options }: AdapterOptions) {
    this.framework = bootJasmine(library);
    this.catalog = catalog;
    this.reportRejections = settings.reportRejections;
    const usersFilter = options.specFilter as SpecFilter | undefined;
    configure(this.framework, {
      ...options,
      specFilter: (spec) =>
        !this.declaringLeftOut && !this.leftOut.has(spec.id) && (usersFilter?.(spec) ?? true),
    });

    const { afterEach, xit } = globalThis as unknown as Record<'afterEach' | 'xit', Callable>;
    // Declared first, it runs last: just before Jasmine needs a working Promise to report the test.
    afterEach(() => this.restoreEssentials?.());
    this.followTests();
    this.followSuites(() => this.addSpec(undefined, () => xit('placeholder')));
    this.followHooks();
    for (const name of ['fit', 'fdescribe']) observe(globalThis, name, () => catalog.focus());
  }

  catches(kind: 'error' | 'rejection'): boolean {
    return kind === 'error' ? isAtLeast(this.framework, 2, 6) : isAtLeast(this.framework, 3, 5);
  }

  foresee(failure: Failure): void {
    this.uncaught.push(failure);
  }

  run(): Promise<void> {
    const { catalog } = this;
    const env = this.framework.getEnv();
    return new Promise((resolve, reject) => {
      env.addReporter({
        specStarted: ({ id }) => {
          const test = this.tests.get(id);
          this.restoreEssentials = holdEssentials();
          if (test) catalog.start(test);
        },
        specDone: (result) => this.endSpec(result),
        suiteDone: (result) => {
          catalog.endHooks();
          for (const failure of this.failures(result)) catalog.fault(failure, this.suiteSpecs.get(result.id));
        },
        jasmineDone: (result) => {
          for (const failure of this.failures(result)) catalog.fault(failure);
          resolve();
        },
      });
      void env.execute()?.catch(reject);
    });
  }

  private followTests(): void {
    for (const name of ['it', 'fit', 'xit']) {
      wrap(globalThis, name, (call, parts) => {
        const test = this.catalog.declare([...this.suite.name, String(parts[0])]);
        for (let suite: Suite | undefined = this.suite; test && suite; suite = suite.parent)
          suite.tests.push(test);
        return this.addSpec(test, () => call(...parts));
      });
    }
  }

  private addSpec(test: Test | undefined, declare: () => unknown): unknown {
    this.declaringLeftOut = !test;
    try {
      const spec = declare() as { id: string };
      this.suite.isEmpty = false;
      if (test) this.tests.set(spec.id, test);
      else this.leftOut.add(spec.id);
      return spec;
    } finally {
      this.declaringLeftOut = false;
    }
  }

  /** Jasmine throws at a suite with no test, and then takes the files that follow for part of it. */
  private followSuites(fill: () => void): void {
    const guard = (name: unknown, body: Callable): Callable => {
      const define = (self: unknown): void => {
        const parent = this.suite;
        parent.isEmpty = false;
        this.suite = { name: [...parent.name, String(name)], parent, tests: [], isEmpty: true };
        this.catalog.define(() => body.call(self));
        if (this.suite.isEmpty) fill();
        this.suite = parent;
      };
      return function () {
        define(this);
      };
    };
    for (const method of ['describe', 'fdescribe', 'xdescribe']) {
      wrap(globalThis, method, (call, [name, body]) => {
        const suite = call(name, typeof body === 'function' ? guard(name, body as Callable) : body);
        this.suiteSpecs.set((suite as { id: string }).id, this.catalog.spec);
        return suite;
      });
    }
  }

  private followHooks(): void {
    const { catalog } = this;
    for (const name of ['beforeAll', 'afterAll']) {
      wrap(globalThis, name, (call, [hook, ...rest]) => {
        if (typeof hook !== 'function') return call(hook, ...rest);
        const { suite } = this;
        const { spec } = catalog;
        const announced = function (this: unknown, ...parts: unknown[]): unknown {
          catalog.startHook(spec, suite.name, suite.tests);
          return hook.apply(this, parts);
        };
        // Jasmine gives `done` only to a function that has a parameter.
        return call(Object.defineProperty(announced, 'length', { value: hook.length }), ...rest);
      });
    }
    for (const name of ['beforeAll', 'afterAll', 'beforeEach', 'afterEach']) {
      observe(globalThis, name, () => this.suite.parent ?? catalog.rootHook());
    }
  }

  private endSpec(result: Result): void {
    const test = this.tests.get(result.id);
    for (const failure of this.failures(result)) {
      // A spec that was declared on the env, past the globals, is unknown here, but its failures must show.
      if (test) this.catalog.fail(test, failure);
      else if (!this.leftOut.has(result.id)) this.catalog.fault(failure);
    }
    if (!test) return;
    if (result.status === 'failed' && !result.failedExpectations?.length) {
      this.catalog.fail(test, {
        message: 'The test has no expectations, and failSpecWithNoExpectations is on.',
      });
    }
    this.catalog.end(test, result.status === 'passed' || result.status === 'failed' ? 'passed' : 'skipped');
  }

  private failures(result: Result | undefined): Failure[] {
    const { uncaught } = this;
    this.uncaught = [];
    const withStack = (failure: Failure): Failure =>
      failure.message.startsWith('Uncaught ')
        ? (uncaught.find(({ message }) => failure.message.includes(message)) ?? failure)
        : failure;
    return (result?.failedExpectations ?? [])
      .filter(({ globalErrorType }) => globalErrorType !== 'load')
      .filter(({ message }) => this.reportRejections || !message?.includes('Unhandled promise rejection'))
      .map((failed) => withStack(describeExpectation(failed)));
  }
}
