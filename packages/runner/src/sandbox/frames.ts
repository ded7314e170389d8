import type { ScriptPosition } from '../launchers/launcher.js';
import { Error } from './built-ins.js';

export interface Frame extends ScriptPosition {
  name?: string;
}

const V8_FRAME = /^\s*at (?:async )?(?:(.*?) \((.+?):(\d+)(?::(\d+))?\)|(.+?):(\d+)(?::(\d+))?)$/;
const FIREFOX_FRAME = /^\s*(?:[^@*]*\*)?([^@\s]*)@([a-z-]+:\/\/\S+?):(\d+)(?::(\d+))?$/;

/** Reads one line of a stack, V8's or Firefox's. */
export function parseFrame(text: string): Frame | undefined {
  const match = V8_FRAME.exec(text) ?? FIREFOX_FRAME.exec(text);
  if (!match) return undefined;
  const [url, line, column] = match[2] === undefined ? match.slice(5) : match.slice(2);
  return { url: url!, line: Number(line), column: Number(column ?? 1), ...(match[1] && { name: match[1] }) };
}

export function parseStack(stack: string): Frame[] {
  return stack.split('\n').flatMap((line) => parseFrame(line) ?? []);
}

export function formatStack(positions: ScriptPosition[]): string {
  return positions.map(({ url, line, column }) => `    at ${url}:${line}:${column}`).join('\n');
}

/** The innermost position in each script that is on the stack, to a depth of `limit` frames. */
export function callers(limit: number, isOurs: (url: string) => boolean): ScriptPosition[] {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = limit;
  const { stack } = new Error();
  Error.stackTraceLimit = usual;

  const positions: ScriptPosition[] = [];
  for (const { url, line, column } of typeof stack === 'string' ? parseStack(stack) : []) {
    if (!isOurs(url) && !positions.some((seen) => seen.url === url)) positions.push({ url, line, column });
  }
  return positions;
}
