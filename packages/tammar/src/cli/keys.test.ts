import { PassThrough } from 'node:stream';
import { createColors } from 'picocolors';
import { expect, it } from 'vitest';
import { listenForKeys } from './keys.js';

async function press(keys) {
  const calls = [];
  const statuses = {};
  const keyboard = Object.assign(new PassThrough(), { setRawMode: () => keyboard });
  const session = {
    filter: {},
    subscribe() {},
    rerun: async (which) => calls.push(which),
    setFilter: async (filter) => calls.push((session.filter = filter)),
  };
  const screen = { colors: createColors(false), setStatus: (kind, text) => (statuses[kind] = text) };
  listenForKeys({
    session,
    keyboard,
    screen,
    quit: () => calls.push('quit'),
    interrupt: () => calls.push('interrupt'),
  });
  keyboard.write(keys);
  await new Promise(setImmediate);
  return { calls, statuses };
}

it('runs all, runs failed and quits, and ignores other keys', async () => {
  expect((await press('axf\rq\x03')).calls).toEqual(['all', 'failed', 'all', 'quit', 'interrupt']);
});

it('takes keys as text while a filter is typed', async () => {
  const { calls, statuses } = await press('ta qx\x7f\rptest/*.js\r/fa');
  expect(calls).toEqual([{ grep: 'a q' }, { grep: 'a q', files: ['test/*.js'] }]);
  expect(statuses.keys).toMatch(/^Only test\/\*\.js \/a q\/.*c clear filter/);
  expect(statuses.prompt).toMatch(/^Test names: fa/);
});
