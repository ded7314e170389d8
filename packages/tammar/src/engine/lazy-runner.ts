import type { Runner } from '@tammar/core';
import type { RunnerOptions } from '@tammar/runner';

/** A runner that is loaded at its first use. `--changed` with nothing changed never needs one. */
export function lazyRunner(options: RunnerOptions): Runner {
  let runner: Runner | undefined;
  const loaded = (): Runner =>
    (runner ??= (require('@tammar/runner') as typeof import('@tammar/runner')).createRunner(options));
  return {
    warm: async () => loaded().warm(),
    run: async (plan, control) => loaded().run(plan, control),
    debugAddress: async (plan) => loaded().debugAddress(plan),
    close: async () => runner?.close(),
  };
}
