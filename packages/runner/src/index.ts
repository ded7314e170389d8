import type { Runner } from '@tammar/core';
import { createBrowserRunner } from './page/browser-runner.js';
import type { RunnerOptions } from './scheduling/environment.js';

export type { RunnerOptions };

export function createRunner(options: RunnerOptions): Runner {
  return createBrowserRunner(options);
}
