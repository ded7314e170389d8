// Every start loads this module, so what only a Karma config needs is required when one is seen.
import type { Config } from '@tammar/core';
import type * as StandIns from './stand-ins/install.js';
import type * as Translate from './translate.js';
import { readIfKarma } from './recognize.js';

export { isKarmaConfig } from './recognize.js';
export type { KarmaSource } from './translate.js';

/**
 * Lets a Karma config load where Karma is not installed. Call it before the file is evaluated, and `restore` once
 * it is translated. Gives nothing for other configs.
 */
export function prepareKarmaConfig(file: string): { keepsFolder: true; restore(): void } | undefined {
  const text = readIfKarma(file);
  if (text === undefined) return undefined;
  const { installStandIns } = require('./stand-ins/install.js') as typeof StandIns;
  const imports = !/\.[cm]?ts$/.test(file) && /^\s*import\b|\bimport\(/m.test(text);
  return { keepsFolder: true, restore: installStandIns({ imports }) };
}

/** Runs the function that a Karma config exports, then its framework plugins, and gives the same as a config. */
export function translateKarmaConfig(source: Translate.KarmaSource): Promise<Config> {
  return (require('./translate.js') as typeof Translate).translate(source);
}
