import { type Runner, TammarError } from '@tammar/core';
import type { RunnerOptions } from '../scheduling/environment.js';
import { createScheduler } from '../scheduling/scheduler.js';
import { NodeEnvironment } from './node-environment.js';

export function createNodeRunner(options: RunnerOptions): Runner {
  return {
    ...createScheduler(new NodeEnvironment(options), options),
    debugAddress() {
      const message =
        "Tests in node have no page to debug in. Set env: { params: { runner: '--inspect-brk' } }, " +
        'workers: 1 and a long hangTimeout, and attach a debugger.';
      return Promise.reject(new TammarError('bad-input', message));
    },
  };
}
