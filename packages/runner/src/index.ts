import type { Runner } from '@tammar/core';
import type { RunnerOptions } from './scheduling/environment.js';

export type { RunnerOptions };

/** Loads only the environment that the config asks for. */
export function createRunner(options: RunnerOptions): Runner {
  if (options.config.env.type === 'node') {
    return (require('./node/index.js') as typeof import('./node/index.js')).createNodeRunner(options);
  }
  return (
    require('./page/browser-runner.js') as typeof import('./page/browser-runner.js')
  ).createBrowserRunner(options);
}
