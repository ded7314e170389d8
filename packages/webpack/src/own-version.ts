import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Tammar's packages are released together, so this stands for the instrumenter's version too. */
export const OWN_VERSION = (
  JSON.parse(readFileSync(join(__dirname, '../package.json'), 'utf8')) as { version: string }
).version;
