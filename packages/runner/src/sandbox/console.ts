import type { LogLine } from '@tammar/core';
import { Error } from './built-ins.js';
import { callers } from './frames.js';
import { printLine } from './print.js';
import type { Activity, Settings } from './protocol.js';
import type { Recorder } from './recorder.js';

const LEVELS = {
  log: 'log',
  info: 'info',
  debug: 'debug',
  warn: 'warn',
  error: 'error',
  trace: 'log',
  dir: 'log',
  table: 'log',
} satisfies Partial<Record<keyof typeof console, LogLine['level']>>;

/** A library may be many frames deep when it warns of the user's call. */
const LOG_DEPTH = 30;

/** Turns the console's calls into log lines. Only a person with a debugger has use for the real console too. */
export function captureConsole(
  recorder: Recorder,
  settings: Settings,
  isOurs: (url: string) => boolean,
): void {
  // One failure is enough, however many errors a test prints.
  let blamed: Activity | undefined;
  for (const method of Object.keys(LEVELS) as (keyof typeof LEVELS)[]) {
    const level = LEVELS[method];
    const real = console[method].bind(console) as (...parts: unknown[]) => void;
    console[method] = (...parts: unknown[]): void => {
      recorder.log(() => ({ line: { level, text: printLine(parts) }, at: callers(LOG_DEPTH, isOurs) }));
      if (level === 'error' && settings.reportConsoleErrors && blamed !== recorder.activity) {
        blamed = recorder.activity;
        recorder.fail({ message: `console.error: ${printLine(parts)}`, stack: new Error().stack }, blamed);
      }
      if (settings.hangTimeout === 0) real(...parts);
    };
  }
}
