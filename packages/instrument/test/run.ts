// Runs code in a fresh context and reads back what it did and what was counted.
import { createContext, runInContext } from 'node:vm';
import { instrument } from '../src/instrumenter.js';
import { toIstanbul } from '../src/to-istanbul.js';

export const lines = (...each) => each.join('\n');

/** `log(value)` notes a value and gives it back. Promises have settled by the time this returns. */
export function execute(code, globals = {}) {
  const trail = [];
  const log = (value) => (trail.push(typeof value === 'function' ? `function ${value.name}` : value), value);
  const context = createContext({ log, exports: {}, ...globals }, { microtaskMode: 'afterEvaluate' });
  try {
    runInContext(code, context);
  } catch (error) {
    trail.push(`threw ${error?.name ?? error}`);
  }
  return { trail, context };
}

/** Instruments and runs a source, or the `code` that it was compiled to. */
export function cover(source, options = {}, globals = {}) {
  const result = instrument({ path: 'src/a.js', source, code: source, counters: 'all', ...options });
  const counts = [];
  const shown = [];
  const __tammar__ = {
    counter: () => (index) => (counts[index] = (counts[index] ?? 0) + 1),
    show: (value, path, line) => shown.push({ value, path, line }),
  };
  const { trail, context } = execute(result.code, { __tammar__, ...globals });
  const coverage = toIstanbul(result.unit, counts, result.unit.path);
  const textOf = ([line, column, endLine, endColumn]) => {
    const rows = source.split('\n').slice(line - 1, endLine);
    return [...rows.slice(0, -1), rows.at(-1).slice(0, endColumn)].join('\n').slice(column);
  };
  const statements = result.unit.statements.map((range, id) => [textOf(range), coverage.s[id]]);
  const functions = result.unit.functions.map(({ range }, id) => [textOf(range), coverage.f[id]]);
  return { ...result, trail, context, shown, coverage, statements, functions, textOf };
}

/** Counts by where each thing starts, so that tables in any order compare. */
export function countsByPlace({ statementMap, fnMap, branchMap, s, f, b }) {
  const place = ({ start, end }) => `${start.line}:${start.column}-${end.line}:${end.column}`;
  return Object.fromEntries([
    ...Object.keys(s).map((id) => [`statement ${place(statementMap[id])}`, s[id]]),
    ...Object.keys(f).map((id) => [`function ${place(fnMap[id].decl)}`, f[id]]),
    ...Object.keys(b).flatMap((id) =>
      b[id].map((count, arm) => [`${branchMap[id].type} ${place(branchMap[id].loc)} arm ${arm}`, count]),
    ),
  ]);
}
