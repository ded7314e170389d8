import type { Problem } from '@tammar/core';
import { cut, print, printForDiff } from './print.js';
import type { Failure } from './protocol.js';

interface ErrorLike {
  name?: unknown;
  message: string;
  stack?: unknown;
  cause?: unknown;
  expected?: unknown;
  actual?: unknown;
  showDiff?: unknown;
  tammarProblem?: Problem;
}

function isErrorLike(value: unknown): value is ErrorLike {
  return typeof (value as ErrorLike | undefined)?.message === 'string';
}

function headline({ name, message }: ErrorLike): string {
  if (typeof name !== 'string') return message;
  return message && name !== 'Error' ? `${name}: ${message}` : message || name;
}

/** The two sides of a comparison, where a diff of them would show something. */
export function sides(expected: unknown, actual: unknown): Pick<Failure, 'expected' | 'actual'> {
  const printed = { expected: printForDiff(expected), actual: printForDiff(actual) };
  return printed.expected === printed.actual ? {} : printed;
}

/** Describes anything that code may throw. */
export function toFailure(thrown: unknown): Failure {
  try {
    if (!isErrorLike(thrown))
      return { message: `${print(thrown)} was thrown. Throw an Error to get a stack.` };
    const cause = isErrorLike(thrown.cause) ? `\nCaused by: ${headline(thrown.cause)}` : '';
    const compares = thrown.showDiff !== false && 'expected' in thrown && 'actual' in thrown;
    return {
      message: cut(headline(thrown) + cause),
      stack: typeof thrown.stack === 'string' ? thrown.stack : undefined,
      problem: thrown.tammarProblem,
      ...(compares && sides(thrown.expected, thrown.actual)),
    };
  } catch {
    return { message: 'A value that cannot be read was thrown. Throw an Error to get a stack.' };
  }
}
