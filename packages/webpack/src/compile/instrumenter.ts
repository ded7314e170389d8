import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { instrument, type InstrumentOptions, type InstrumentResult } from '@tammar/instrument';

/** A thread must load and warm up a parser of its own, so it pays only in a build of this many modules. */
const MODULES_FOR_A_THREAD = 40;

export interface Answer {
  /** Missing where the thread could not do it. */
  result?: InstrumentResult;
  milliseconds: number;
}

/**
 * Instruments on a thread of its own once a build is large, which leaves this one to webpack and the user's
 * loaders. One is enough to keep up with them. It stays for later edits, since its code is warm by then.
 */
export class Instrumenter {
  #thread: Worker | undefined;
  #mayStart = availableParallelism() > 1;
  #inThisBuild = 0;
  #times = { here: 0, onThread: 0 };
  /** The thread answers in order. */
  readonly #waiting: ((answer: Answer) => void)[] = [];

  beginBuild(targets: number): void {
    this.#inThisBuild = 0;
    if (targets >= MODULES_FOR_A_THREAD) this.#start();
  }

  async instrument(options: InstrumentOptions): Promise<InstrumentResult> {
    if (++this.#inThisBuild >= MODULES_FOR_A_THREAD) this.#start();
    const answer = this.#thread && (await this.#ask(this.#thread, options));
    this.#times.onThread += answer?.milliseconds ?? 0;
    if (answer?.result) return answer.result;

    // What failed there is done again here, to fail with its own error.
    const start = performance.now();
    const result = instrument(options);
    this.#times.here += performance.now() - start;
    return result;
  }

  /** Milliseconds since the last call. */
  takeTimes(): { here: number; onThread: number } {
    const times = this.#times;
    this.#times = { here: 0, onThread: 0 };
    return times;
  }

  async close(): Promise<void> {
    await this.#thread?.terminate();
  }

  #ask(thread: Worker, options: InstrumentOptions): Promise<Answer> {
    return new Promise((resolve) => {
      thread.postMessage(options);
      thread.ref();
      this.#waiting.push(resolve);
    });
  }

  #start(): void {
    if (!this.#mayStart) return;
    this.#mayStart = false;
    const path = require.resolve('./instrumenter-thread.js');
    const thread = (this.#thread = new Worker(path, { execArgv: [] }));
    thread.on('message', (answer: Answer) => {
      this.#waiting.shift()!(answer);
      if (this.#waiting.length === 0) thread.unref();
    });
    thread.on('error', () => {});
    thread.on('exit', () => {
      this.#thread = undefined;
      for (const resolve of this.#waiting.splice(0)) resolve({ milliseconds: 0 });
    });
    thread.unref();
  }
}
