import { COMMANDS, FLAGS, type CommandName, type Flag } from './flags.js';

/** The help for one command, or for all. */
export function helpText(command: CommandName | undefined): string {
  const flags = Object.entries<Flag>(FLAGS)
    .filter(([, { commands }]) => !command || !commands || commands.includes(command))
    .map(([name, { short, value, help }]) =>
      row(`${short ? `-${short},` : '   '} --${name} ${value ?? ''}`, help),
    );
  const head = command
    ? [`Usage: tammar ${COMMANDS[command].usage} [flags]`, '', `${COMMANDS[command].help}.`]
    : [
        'Usage: tammar [command] [flags]',
        '',
        'With no command, tammar watches in a terminal and runs once anywhere else.',
        '',
        'Commands',
        ...Object.values(COMMANDS).map(({ usage, help }) => row(usage, help)),
      ];
  const exit = 'Exit codes: 0 all is well, 1 a failure or an error, 2 nothing could be tried.';
  return [...head, '', 'Flags', ...flags, '', exit, ''].join('\n');
}

function row(name: string, help: string): string {
  return `  ${name.padEnd(28)} ${help}`;
}
