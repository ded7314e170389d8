import { setImmediate as nextTurn } from 'node:timers/promises';

/** Milliseconds. The core is also idle just before it closes, and the delay lets `stop` call it off. */
const DELAY = 200;
const LONGEST = 5000;
/** After about this many, the loaders' hot code has left V8's interpreter. */
const ROUNDS = 40;

/**
 * After a start from the cache, loading and warming webpack and the loaders would fall to the first edits. This
 * builds in the meantime, one module at a time, and throws the results away.
 */
export class WarmUp {
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #isWanted = false;

  /** `build` is given the number of the round. */
  start(build: (round: number) => Promise<void>): void {
    this.#isWanted = true;
    this.#timer ??= setTimeout(() => void (this.#running = this.#run(build)), DELAY).unref();
  }

  /** Resolves when the compiler is free. */
  async stop(): Promise<void> {
    this.#isWanted = false;
    clearTimeout(this.#timer);
    await this.#running;
  }

  async #run(build: (round: number) => Promise<void>): Promise<void> {
    const end = performance.now() + LONGEST;
    try {
      for (let round = 0; this.#isWanted && round < ROUNDS && performance.now() < end; round++) {
        await build(round);
        await nextTurn();
      }
    } catch {
      // The next batch meets the same fault, and reports it.
    }
  }
}
