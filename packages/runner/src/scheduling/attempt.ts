import type { SandboxContents } from '@tammar/core';
import { formatStack } from '../sandbox/frames.js';
import { seconds } from '../sandbox/patience.js';
import type { Failure, Job, SandboxEvent } from '../sandbox/protocol.js';
import type { Sandbox } from './environment.js';
import type { Ledger } from './ledger.js';
import { startWatchdog } from './watchdog.js';

export type Ending =
  | { kind: 'done' | 'aborted' }
  /** `unheard` is for a sandbox that died before it began. */
  | { kind: 'hung' | 'halted' | 'lost' | 'unheard'; failure: Failure };

export interface AttemptOptions {
  job: Job;
  contents: SandboxContents;
  ledger: Ledger;
  hangTimeout: number;
  signal: AbortSignal;
  onProgress(): void;
}

/** Runs a job in one sandbox, for as far as it gets. */
export function attempt(sandbox: Sandbox, options: AttemptOptions): Promise<Ending> {
  const { ledger, signal, hangTimeout } = options;
  return new Promise((resolve) => {
    let listening = true;
    let heard = false;

    const watchdog = startWatchdog(hangTimeout, () => {
      listening = false;
      const message = `Stopped after ${seconds(hangTimeout)} without yielding: an endless loop? If the code is only slow, raise hangTimeout.`;
      void sandbox
        .interrupt()
        .catch(() => [])
        .then((stack) => end({ kind: 'hung', failure: { message, stack: formatStack(stack) } }));
    });

    function end(ending: Ending): void {
      listening = false;
      watchdog.stop();
      signal.removeEventListener('abort', abort);
      resolve(ending);
    }

    function abort(): void {
      end({ kind: 'aborted' });
    }

    function onEvents(events: SandboxEvent[]): void {
      if (!listening) return;
      heard = true;
      watchdog.feed();
      for (const event of events) {
        if (event.type === 'done') return end({ kind: 'done' });
        if (event.type === 'halted') return end({ kind: 'halted', failure: event.failure });
        ledger.record(event);
      }
      options.onProgress();
    }

    signal.addEventListener('abort', abort);
    void sandbox.lost.then((cause) => {
      const message = `${cause.replace(/\.$/, '')} while this was running.`;
      if (listening) end({ kind: heard ? 'lost' : 'unheard', failure: { message } });
    });
    sandbox.start(options.job, options.contents, onEvents);
  });
}
