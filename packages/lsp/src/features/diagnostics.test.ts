import { expect, test } from 'vitest';
import { Alignment } from '../alignment.js';
import { diagnosticsOf } from './diagnostics.js';

const source = "it('a', () => check());\nit('b', () => check());\nconst check = () => fail();";
const failed = (name, line, problem) => ({
  name: [name],
  file: 'a.js',
  line,
  status: 'failed',
  errors: [problem],
});

function diagnose(tests) {
  const problems = tests.map((each) => ({ problem: each.errors[0], severity: 'error', test: each }));
  const view = { file: 'a.js', source, tests, problems, uncovered: [] };
  const locate = ({ line }) => ({ uri: 'a', range: { start: { line } } });
  return diagnosticsOf({ uri: 'a', open: true, view, alignment: new Alignment(source, source) }, locate);
}

test('tests that fail at one place share a diagnostic there, and each has its own', () => {
  const problem = {
    message: 'differs',
    expected: '[\n  1\n]',
    actual: '[]',
    file: 'a.js',
    line: 3,
    column: 21,
  };
  expect(diagnose([failed('a', 1, problem), failed('b', 2, problem)])).toMatchObject([
    {
      message: 'differs\nExpected: [ 1 ]\nActual: []',
      range: { start: { line: 2, character: 20 } },
      relatedInformation: [{ message: 'Fails a' }, { message: 'Fails b' }],
    },
    { message: 'a failed: differs', range: { start: { line: 0 } } },
    { message: 'b failed: differs', range: { start: { line: 1 } } },
  ]);
});

test('a test that fails on its own first line has one diagnostic', () => {
  expect(diagnose([failed('a', 1, { message: 'no', file: 'a.js', line: 1 })])).toMatchObject([
    { message: 'no' },
  ]);
});
