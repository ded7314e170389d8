import type { Environment, Sandbox } from './environment.js';

/** Milliseconds without a run, after which the last one has been reported and no second wave is coming. */
const QUIET = 40;

interface Spare {
  sandbox: Promise<Sandbox>;
  state: 'opening' | 'ready';
}

/** Keeps sandboxes ready, and puts off opening and closing them until no run is waiting for the processor. */
export class Pool {
  private spares: Spare[] = [];
  private used: Sandbox[] = [];
  private readonly closing = new Set<Promise<void>>();
  private timer: NodeJS.Timeout | undefined;
  private waiting = 0;
  private closed = false;

  /** `size` is how many to have ready between runs. */
  constructor(
    private readonly environment: Environment,
    private readonly size: number,
  ) {}

  /** Resolves when one is ready. */
  async warm(): Promise<void> {
    if (this.spares.length === 0) this.spares.push(this.open());
    await this.spares[0]!.sandbox;
  }

  async take(): Promise<Sandbox> {
    clearTimeout(this.timer);
    const spare = this.spares.find(({ state }) => state === 'ready') ?? this.spares[0];
    this.spares = this.spares.filter((other) => other !== spare);
    if (spare?.state === 'ready') return spare.sandbox;

    // Used ones may hold what a new one needs, such as a grid's last slot.
    this.closeUsed();
    this.waiting++;
    try {
      return await (spare?.sandbox.catch(() => this.environment.open()) ?? this.environment.open());
    } finally {
      this.waiting--;
    }
  }

  /** For a sandbox that finished its job, and can wait to be closed. */
  release(sandbox: Sandbox): void {
    if (this.waiting > 0 || this.closed) this.discard(sandbox);
    else this.used.push(sandbox);
  }

  /** For one that may be spinning. */
  discard(sandbox: Sandbox): void {
    const closing = sandbox.close();
    this.closing.add(closing);
    void closing.then(() => this.closing.delete(closing));
  }

  /** Takes back one that was asked for and then not needed. */
  putBack(sandbox: Promise<Sandbox>): void {
    if (this.closed || this.spares.length >= this.size) this.abandon(sandbox);
    else this.spares.unshift(this.watch(sandbox));
  }

  /** Called after each run. */
  restock(): void {
    clearTimeout(this.timer);
    if (this.closed) return;
    this.timer = setTimeout(() => {
      this.closeUsed();
      while (this.spares.length < this.size) this.spares.push(this.open());
    }, QUIET);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    this.closeUsed();
    for (const spare of this.spares.splice(0)) this.abandon(spare.sandbox);
    await this.environment.close();
    await Promise.all(this.closing);
  }

  /** Nothing waits for it: one that is still opening when its browser ends may never settle. */
  private abandon(opening: Promise<Sandbox>): void {
    opening.then((sandbox) => this.discard(sandbox)).catch(() => {});
  }

  private closeUsed(): void {
    for (const sandbox of this.used.splice(0)) this.discard(sandbox);
  }

  private open(): Spare {
    return this.watch(this.environment.open());
  }

  private watch(sandbox: Promise<Sandbox>): Spare {
    const spare: Spare = { sandbox, state: 'opening' };
    const drop = (): void => {
      if (!this.spares.includes(spare)) return;
      this.spares = this.spares.filter((other) => other !== spare);
      this.abandon(sandbox);
    };
    const follow = ({ lost }: Sandbox): Promise<string> => {
      spare.state = 'ready';
      return lost;
    };
    sandbox.then(follow).then(drop, drop);
    return spare;
  }
}
