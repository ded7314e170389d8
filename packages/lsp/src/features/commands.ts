import type { Session } from '@tammar/core';
import { ErrorCodes, ResponseError, type ExecuteCommandParams } from 'vscode-languageserver';

export const COMMANDS = {
  run: 'tammar.run',
  runFailed: 'tammar.runFailed',
  runAll: 'tammar.runAll',
  debug: 'tammar.debug',
} as const;

/** The arguments of `run` and `debug` are the ids of tests. */
export async function executeCommand(
  session: Session,
  { command, arguments: given = [] }: ExecuteCommandParams,
  openAddress: (address: string) => Promise<void>,
): Promise<void> {
  if (command === COMMANDS.runAll) return session.rerun('all');
  if (command === COMMANDS.runFailed) return session.rerun('failed');
  if (command === COMMANDS.run) return session.rerun(testIds(command, given));
  if (command === COMMANDS.debug) return openAddress(await session.debugAddress(testIds(command, given)[0]));
  const known = Object.values(COMMANDS).join(', ');
  throw new ResponseError(ErrorCodes.InvalidParams, `There is no command "${command}". Use one of ${known}.`);
}

function testIds(command: string, given: unknown[]): [string, ...string[]] {
  const [first, ...rest] = given;
  if (typeof first === 'string' && rest.every((id) => typeof id === 'string')) return [first, ...rest];
  throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes the ids of tests as its arguments.`);
}
