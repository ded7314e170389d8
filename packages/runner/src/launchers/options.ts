import type { Logger, ResolvedConfig } from '@tammar/core';
import type { BrowserKind } from './find-browser.js';

export interface LauncherOptions {
  env: ResolvedConfig['env'];
  /** Wins over `env.kind`. */
  browser?: BrowserKind;
  headed?: boolean;
  /** `url` is the hub's, and `address` is where its nodes reach this machine. */
  grid?: { url: string; address: string };
  logger: Logger;
}
