import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Settings } from './settings.js';

/** Those that karma-mocha takes from the file, and that bear on results. */
const FLAGS = {
  ui: { type: 'string' },
  grep: { type: 'string' },
  timeout: { type: 'string' },
  bail: { type: 'boolean' },
  require: { type: 'string', multiple: true },
} as const;

/** Puts the flags of the file that `client.mocha.opts` names beneath the config's own options. */
export function applyMochaOpts({ client }: Settings): void {
  const { opts } = client.mocha ?? {};
  const path = typeof opts === 'string' ? opts : 'test/mocha.opts';
  if (!opts || !existsSync(path)) return;
  const args = readFileSync(path, 'utf8').split(/\s+/).filter(Boolean);
  const { values } = parseArgs({ args, options: FLAGS, strict: false });
  const known = Object.entries(values).filter(([name]) => name in FLAGS);
  client.mocha = { ...Object.fromEntries(known), ...client.mocha };
}
