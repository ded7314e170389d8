import { readFileSync } from 'node:fs';

/** The text of a user's file, with `\n` for every line end, or nothing if it cannot be read. */
export function readSource(path: string): string | undefined {
  const { decodeText } = require('@tammar/instrument') as typeof import('@tammar/instrument');
  try {
    return decodeText(readFileSync(path)).text.replace(/\r\n?/g, '\n');
  } catch {
    return undefined;
  }
}
