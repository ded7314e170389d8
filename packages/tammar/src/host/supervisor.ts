import { resolve } from 'node:path';
import type { SessionEvent } from '@tammar/core';
import type { EngineOptions, Fault, Method, ProjectFacts } from '../engine/protocol.js';
import { Deferred } from './deferred.js';
import { EngineGone, EngineProcess } from './engine-process.js';
import { outageAnswers } from './outage.js';
import { waitForMend } from './wait-for-mend.js';

/** Writing the cache of a large project takes a while. */
const CLOSE_LIMIT_MS = 60_000;
const RESTART_LIMIT_MS = 5000;
/** The pause after a fault doubles, up to the longest, until an engine gives a settled report. */
const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 60_000;

type Answerer = (method: Method, args: unknown[]) => Promise<unknown>;
type Ending = { stale: string[] } | { fault: Fault; crashed: boolean };

export interface SupervisorHooks {
  /** Asked before each start. */
  options(): EngineOptions;
  onLoaded(facts: ProjectFacts): void;
  onEvent(event: SessionEvent): void;
  onOutput(text: string): void;
  /** An engine could not go on. Returns whether another should follow it. */
  onFault(fault: Fault, crashed: boolean): boolean;
}

/** Keeps one engine at work: it replaces one that is stale, and after a fault waits for a mend. */
export class Supervisor {
  private engine: EngineProcess | undefined;
  /** Calls wait here between engines. */
  private answerer = new Deferred<Answerer>();
  private pause = new AbortController();
  private closed = false;
  private faults = 0;
  private facts: ProjectFacts | undefined;
  /** The files of the last batch, by absolute path: the likely cause of a crash. */
  private suspects: string[] = [];

  constructor(
    private readonly cwd: string,
    private readonly hooks: SupervisorHooks,
  ) {}

  async supervise(): Promise<void> {
    while (!this.closed) {
      const since = Date.now();
      const ending = await this.runEngine();
      this.answerer = this.answerer.settled ? new Deferred() : this.answerer;
      if (this.closed) break;
      if ('stale' in ending) {
        this.hooks.onEvent({ type: 'batch', changed: ending.stale });
        await this.engine?.close(RESTART_LIMIT_MS);
      } else if (!(await this.recover(ending.fault, ending.crashed, since))) return;
    }
    this.answerer.reject(new Error('The session is closed.'));
  }

  async call(method: Method, args: unknown[]): Promise<unknown> {
    for (;;) {
      try {
        return await (
          await this.answerer.promise
        )(method, args);
      } catch (error) {
        if (!(error instanceof EngineGone)) throw error;
        // The next answerer is put in place once the engine's end has been dealt with.
        await new Promise(setImmediate);
      }
    }
  }

  async close(limitMs = CLOSE_LIMIT_MS): Promise<void> {
    this.closed = true;
    this.pause.abort();
    await this.engine?.close(limitMs);
  }

  private runEngine(): Promise<Ending> {
    const ending = new Deferred<Ending>();
    const engine = (this.engine = new EngineProcess(this.cwd, this.hooks.options(), {
      onOutput: this.hooks.onOutput,
      onMessage: (message) => {
        if (ending.settled) return;
        if (message.kind === 'loaded') {
          this.hooks.onLoaded((this.facts = message.facts));
          this.answerer.resolve((method, args) => engine.call(method, args));
        } else if (message.kind !== 'event') {
          ending.resolve({ fault: message.fault, crashed: message.kind === 'crashed' });
        } else if (message.event.type === 'stale') ending.resolve({ stale: message.event.changed });
        else this.pass(message.event);
      },
    }));
    void engine.ended.then((how) => {
      const message = `The process that builds the project ended with ${how}. If it ran out of memory, raise --max-old-space-size in NODE_OPTIONS.`;
      ending.resolve({ fault: { problem: { message } }, crashed: true });
    });
    return ending.promise;
  }

  private pass(event: SessionEvent): void {
    if (event.type === 'report' && event.report.settled) this.faults = 0;
    if (event.type === 'batch' && event.changed.length) {
      this.suspects = event.changed.slice(0, 100).map((file) => resolve(this.facts?.projectDir ?? '', file));
    }
    this.hooks.onEvent(event);
  }

  /** Reports a fault and waits until another start is worth trying. Returns false if none is wanted. */
  private async recover(fault: Fault, crashed: boolean, since: number): Promise<boolean> {
    const { signal } = (this.pause = new AbortController());
    const answers = outageAnswers(fault.problem, () => this.pause.abort());
    this.answerer.resolve(
      (method, args) => Reflect.apply(answers[method], answers, args) as Promise<unknown>,
    );
    const goesOn = this.hooks.onFault(fault, crashed);
    const closing = this.engine?.close(RESTART_LIMIT_MS);
    if (!goesOn) return false;

    const isConfig = fault.code === 'bad-config' && fault.files !== undefined;
    await waitForMend({
      files: [
        ...(fault.files ?? []),
        ...(this.facts ? [this.facts.configFile] : []),
        ...(isConfig ? [] : this.suspects),
      ],
      pauseMs: Math.min(FIRST_PAUSE_MS * 2 ** this.faults++, LONGEST_PAUSE_MS),
      intactSince: isConfig ? since : undefined,
      signal,
    });
    await closing;
    this.answerer = new Deferred();
    if (!this.closed) this.hooks.onEvent({ type: 'batch', changed: [] });
    return true;
  }
}
