import type { SandboxRuntime } from '@tammar/core';
import { Promise } from '../../sandbox/built-ins.js';
import type { Scope } from './scope.js';

interface Evaluation {
  file: string;
  isEsModule: boolean;
  /** The recorder was told. A library's evaluation counts as part of the module that loads it. */
  isRecorded: boolean;
}

/** The modules that are being evaluated, innermost last. */
export class Evaluations {
  private readonly stack: Evaluation[] = [];

  constructor(
    private readonly runtime: SandboxRuntime,
    private readonly scope: Scope,
    private readonly specs: ReadonlySet<string>,
  ) {}

  /** Who answers for a file that is read now; nothing means the test or hook in hand. */
  get user(): string | undefined {
    const innermost = this.stack.at(-1);
    return innermost && this.scope.userOf(innermost.file);
  }

  evaluate<Result>(file: string, run: () => Result): Result {
    const depth = this.stack.length;
    this.push(file, false);
    try {
      return run();
    } finally {
      this.unwind(depth);
    }
  }

  /** An ES module that throws or awaits does not get to leave, so the next one, or the next turn, does it. */
  enterEsModule(file: string): void {
    if (this.stack.at(-1)?.isEsModule) this.unwind(this.stack.length - 1);
    this.push(file, true);
    void Promise.resolve().then(() => this.unwind(0));
  }

  leaveEsModule(file: string): void {
    if (this.stack.at(-1)?.file === file) this.unwind(this.stack.length - 1);
  }

  private push(file: string, isEsModule: boolean): void {
    const isRecorded = this.scope.isUsers(file);
    this.stack.push({ file, isEsModule, isRecorded });
    if (!isRecorded) return;
    const id = this.scope.idOf(file);
    this.runtime.enter(id, id, this.specs.has(id));
  }

  private unwind(depth: number): void {
    while (this.stack.length > depth) if (this.stack.pop()!.isRecorded) this.runtime.leave();
  }
}
