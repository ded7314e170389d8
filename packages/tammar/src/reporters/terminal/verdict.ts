import type { ReportEvent, TestResult } from '@tammar/core';
import type { Colors } from '../../output/screen.js';
import { count, duration, placeText, testName } from '../wording.js';
import { indent } from './layout.js';

const MOST_SLOW_TESTS = 5;

/** The last line of a report. */
export function verdictLine({ report, elapsed }: ReportEvent, colors: Colors): string {
  const { bold, dim, green, red, yellow } = colors;
  const { ok, settled, summary, tests, errors, warnings } = report;
  if (!settled) {
    const failed = tests.filter(({ status }) => status === 'failed').length;
    const passed = tests.filter(({ status }) => status === 'passed').length;
    const parts = [failed && red(`${failed} failed`), errors.length && red(count(errors.length, 'error'))];
    return `${dim('First wave:')} ${[...parts, `${passed} passed`].filter(Boolean).join(', ')}  ${dim(duration(elapsed))}`;
  }
  const parts = [
    errors.length && red(count(errors.length, 'error')),
    summary.failed && red(`${summary.failed} failed`),
    summary.passed ? (ok ? green : String)(`${summary.passed} passed`) : !summary.failed && 'no test passed',
    summary.skipped && yellow(`${summary.skipped} skipped`),
    warnings.length && yellow(count(warnings.length, 'warning')),
  ];
  const partial = tests.length < summary.passed + summary.failed + summary.skipped;
  const work = partial ? `ran ${tests.length || 'none'} in ` : '';
  const mark = bold(ok ? green('PASS') : red('FAIL'));
  const time = elapsed ? `  ${dim(work + duration(elapsed))}` : '';
  return `${mark}  ${parts.filter(Boolean).join(', ')}${time}`;
}

export function slowestLines(
  tests: TestResult[],
  threshold: number,
  { bold, dim, yellow }: Colors,
): string[] {
  const slow = tests.filter((test) => test.duration > threshold).sort((a, b) => b.duration - a.duration);
  if (!slow.length) return [];
  const rows = slow
    .slice(0, MOST_SLOW_TESTS)
    .map(
      (test) => `${yellow(duration(test.duration).padStart(6))}  ${testName(test)}  ${dim(placeText(test))}`,
    );
  return [
    `${bold('Slowest')}  ${dim(`${count(slow.length, 'test')} over ${duration(threshold)}`)}`,
    ...indent(rows),
  ];
}
