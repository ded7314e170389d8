import { createColors } from 'picocolors';
import { expect, it } from 'vitest';
import { TerminalReporter } from './terminal.js';

const test = (name, message, more = {}) => ({
  id: name,
  file: 'a.spec.js',
  spec: 'a.spec.js',
  name: ['cart', name],
  status: message ? 'failed' : 'passed',
  duration: 1,
  errors: message ? [{ message, file: 'src/a.js', line: 1, column: 1 }] : [],
  logs: [],
  ...more,
});

/** Gives a function from a report's parts to what is printed for it. */
function watching() {
  let printed = '';
  const printer = { colors: createColors(false), width: 100, print: (text) => (printed = text) };
  const results = { source: async () => 'explode();', facts: { slowTestThreshold: 75 } };
  const reporter = new TerminalReporter(printer, results, { watching: true, tables: async () => [] });
  return async ({ changed, tests = [], failing = tests.filter(({ errors }) => errors.length), ...rest }) => {
    if (changed) reporter.onEvent({ type: 'batch', changed });
    const summary = { passed: 3, failed: failing.length, skipped: 0 };
    const report = {
      settled: true,
      ok: !failing.length,
      summary,
      tests,
      logs: [],
      errors: [],
      warnings: [],
      ...rest,
    };
    await reporter.onReport({ report, failing, elapsed: 20 });
    return printed;
  };
}

it('shows tests that fail alike once, and cuts long lists', async () => {
  const alike = Array.from({ length: 30 }, (_, index) => test(`alike ${index}`, 'no ink'));
  const unlike = Array.from({ length: 30 }, (_, index) => test(`unlike ${index}`, `fault ${index}`));
  const text = await watching()({ tests: [...alike, ...unlike] });
  expect(text.match(/no ink/g)).toHaveLength(1);
  expect(text.match(/explode/g)).toHaveLength(5);
  expect(text).toMatch(/… and 26 more[^]*Also failing[^]*… and 16 more[^]*FAIL {2}60 failed/);
});

it('says a failure in full once, and after that in a line', async () => {
  const show = watching();
  const broken = test('adds', 'no ink');
  await show({});
  expect(await show({ changed: ['src/a.js'], tests: [broken], settled: false })).toMatch(
    /── src\/a\.js ─[^]*explode[^]*First wave: 1 failed/,
  );
  expect(await show({ tests: [broken] })).toBe('FAIL  1 failed, 3 passed  ran 1 in 20 ms\n');

  const later = await show({ changed: ['src/b.js'], tests: [test('other')], failing: [broken] });
  expect(later).toContain('Still failing\n  ✗ cart › adds  src/a.js:1:1  no ink');
  expect(later).not.toContain('explode');
});

it('does not bury a new failure under old ones that ran again', async () => {
  const show = watching();
  const [old, fresh] = [test('old', 'no ink'), test('fresh', 'no pens')];
  await show({ tests: [old] });
  expect(await show({ changed: ['a.js'], tests: [old] })).toContain('explode');
  await show({ changed: ['a.js'], tests: [fresh], failing: [old, fresh], settled: false });
  expect(await show({ tests: [old, fresh] })).toMatch(/^\nStill failing\n.*old.*\n\nFAIL/);
});

it('shows in full a failure from the cache, which nobody has seen', async () => {
  expect(await watching()({ failing: [test('adds', 'no ink')] })).toContain('> 1 │ explode();');
});

it('shows a warning when it is new, and an error for as long as it stands', async () => {
  const show = watching();
  const problems = { errors: [{ message: 'cannot build' }], warnings: [{ message: 'odd type' }], ok: false };
  expect(await show(problems)).toMatch(/odd type[^]*cannot build/);
  const again = await show({ changed: ['b.js'], ...problems });
  expect(again).toMatch(/cannot build[^]*1 error, 3 passed, 1 warning/);
  expect(again).not.toContain('odd type');
});

it('lists the tests over the threshold, slowest first', async () => {
  const tests = [80, 10, 2000].map((duration) => test(`takes ${duration}`, undefined, { duration }));
  const text = await watching()({ tests });
  expect(text).toMatch(/2 tests over 75 ms\n +2\.0 s {2}cart › takes 2000.*\n +80 ms/);
});
