import { setTimeout } from '../built-ins.js';

/**
 * Stands in for Mocha's queue in a page, which waits out a nested timer's 4 ms after each async test. It keeps
 * that queue's order: timers of no delay that such a test has set go first.
 */
export class MochaSteps {
  private readonly steps: (() => void)[] = [];
  private scheduled = false;
  private pausing = false;

  constructor(private readonly defer: (callback: () => void) => void) {}

  add(step: () => void): void {
    this.steps.push(step);
    if (this.scheduled) return;
    this.scheduled = true;
    this.defer(() => setTimeout(() => this.drain(), 0));
  }

  /** Lets the page breathe before the next step, so that an unhandled rejection is told while its test is in hand. */
  pause(): void {
    this.pausing = true;
  }

  private drain(): void {
    this.pausing = false;
    try {
      while (this.steps.length > 0 && !this.pausing) this.steps.shift()!();
    } finally {
      this.scheduled = this.steps.length > 0;
      if (this.scheduled) setTimeout(() => this.defer(() => this.drain()), 0);
    }
  }
}
