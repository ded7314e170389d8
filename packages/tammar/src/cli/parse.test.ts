import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { engineOptions } from './engine-options.js';
import { parseCommandLine } from './parse.js';
import { reportingOptions } from './reporting-options.js';

const parse = (line, interactive = false) => parseCommandLine(line.split(' ').filter(Boolean), interactive);
const check = (line) => {
  const { flags, operands } = parse(line);
  return { ...engineOptions(flags, operands), ...reportingOptions(flags) };
};

describe('the command line', () => {
  it('watches by default only in a terminal, or for the live page', () => {
    expect(parse('', true).command).toBe('watch');
    expect(parse('').command).toBe('run');
    expect(parse('--ui').command).toBe('watch');
    expect(parse('--shard 1/2', true).command).toBe('run');
    expect(parse('test/a.spec.js')).toMatchObject({ command: 'run', operands: ['test/a.spec.js'] });
  });

  it('takes flags anywhere, and the last of a repeated one', () => {
    expect(check('--cache-dir=a run x.js -g add --shard 2/3 --cache-dir b -- --odd.js')).toMatchObject({
      targets: ['x.js', '--odd.js'],
      cacheDir: 'b',
      session: { filter: { grep: 'add' }, shard: { index: 2, count: 3 }, coverage: false },
    });
  });

  it('keeps a report for people when all others go to files', () => {
    expect(check('run --reporter junit=a=b.xml').reporters).toEqual([
      { name: 'junit', file: resolve('a=b.xml') },
      { name: 'terminal' },
    ]);
    expect(check('run --reporter json --reporter json').reporters).toEqual([{ name: 'json' }]);
  });

  it.each([
    ['run --covrage-dir x', 'Did you mean --coverage-dir?'],
    ['run --forbid', 'Did you mean --forbid-only?'],
    ['run --zzzzzz', 'See tammar --help'],
    ['wacth', 'Did you mean watch?'],
    ['run --grep', '--grep needs a value'],
    ['run --cache-dir --strict', '--cache-dir needs a value'],
    ['run --strict=no', '--strict takes no value'],
    ['run --ui', 'That flag is for: watch'],
    ['run --shard 3/2', 'I from 1 to N'],
    ['run --shard 0/2', 'I from 1 to N'],
    ['run --browser firefx', 'Did you mean firefox?'],
    ['run --grid http://localhost:4444', '--grid needs --grid-address'],
    ['run --grid localhost:4444 --grid-address a', "the hub's URL"],
    ['run --reporter junti', 'Did you mean junit?'],
    ['run --reporter json=', 'names no file'],
    ['run --reporter json --reporter junit', 'both write to standard output'],
    ['run --reporter json=a --reporter junit=./a', 'both write to'],
  ])('refuses %s', (line, message) => {
    expect(() => check(line)).toThrow(
      expect.objectContaining({ code: 'bad-flag', message: expect.stringContaining(message) }),
    );
  });
});
