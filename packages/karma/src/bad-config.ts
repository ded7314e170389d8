import { TammarError } from '@tammar/core';

/** The core puts the config's name in front. */
export function badConfig(text: string, cause?: unknown): TammarError {
  return new TammarError('bad-config', text, { cause });
}

/** The first line alone, since node appends the chain of `require` calls. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n')[0] ?? '';
}
