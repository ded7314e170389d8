import { constants } from 'node:os';

/** How long a signal waits for things to close. A second signal does not wait. */
const HURRY_MS = 3000;

/** Closes something. With a limit, it gives up being graceful after that long. */
type Closer = (limitMs?: number) => Promise<void> | void;

/** The one way out of the process: close what is open, flush the output, exit. */
export class Lifetime {
  private readonly closers: Closer[] = [];
  private ending = false;
  private signals = 0;

  constructor() {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => this.interrupt(signal));
    }
    // A reader that went away is no crash. Each command decides whether to go on without it.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  }

  /** True once the exit code is decided; what fails after that is only a consequence. */
  get over(): boolean {
    return this.ending;
  }

  atEnd(closer: Closer): void {
    this.closers.push(closer);
  }

  interrupt(signal: 'SIGINT' | 'SIGTERM' | 'SIGHUP' | 'SIGPIPE'): void {
    const code = 128 + (constants.signals[signal] ?? 0);
    const limitMs = this.signals++ ? 0 : HURRY_MS;
    this.ending = true;
    setTimeout(() => process.exit(code), limitMs + 500);
    void this.close(code, limitMs);
  }

  end(code: number): void {
    if (this.ending) return;
    this.ending = true;
    void this.close(code);
  }

  private async close(code: number, limitMs?: number): Promise<void> {
    await Promise.allSettled(this.closers.map(async (closer) => closer(limitMs)));
    // An empty write calls back once all before it is written.
    await Promise.all(
      [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
    );
    process.exit(code);
  }
}
