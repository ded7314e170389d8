import { transformSync } from '@babel/core';
import coffee from 'coffeescript';
import { SourceMapGenerator } from 'source-map';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { cover, lines } from '../../test/run.js';
import { toSourceMap } from '../maps/to-source-map.js';

function viaTypeScript(source, options = {}) {
  const compilerOptions = { target: 'es5', module: 'commonjs', sourceMap: true, removeComments: true };
  const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions });
  return cover(source, { path: 'a.ts', code: outputText, map: toSourceMap(sourceMapText), ...options });
}

function viaBabel(source, options = {}) {
  const { code, map } = transformSync(source, {
    presets: ['@babel/preset-env'],
    sourceMaps: true,
    comments: false,
  });
  return cover(source, { code, map: toSourceMap(map), ...options });
}

/** Each row is a generated line and column, then an original line and column, and perhaps another source. */
function mapOf(rows) {
  const map = new SourceMapGenerator();
  for (const [line, column, originalLine, originalColumn, source = 'a.toy'] of rows) {
    map.addMapping({
      source,
      generated: { line, column },
      original: { line: originalLine, column: originalColumn },
    });
  }
  return toSourceMap(map);
}

describe.each([
  ['TypeScript', viaTypeScript],
  ['Babel', viaBabel],
])('through %s', (_, compile) => {
  const later = lines('async function later(a) {', '  const b = await a;', '  return b;', '}');
  const source = lines(
    'const first = 1;',
    'log(first);',
    'export class A extends Object { x = 1; }',
    `export ${later}`,
    'for (const each of [1]) log({ ...{ each } }?.each);',
    'later(Promise.reject()).catch(() => {});',
  );

  it('counts what was written, and no helper', () => {
    expect(compile(source).statements).toEqual([
      ['1', 1],
      ['log(first);', 1],
      ['1', 0],
      ['await a', 1],
      ['return b;', 0],
      ['for (const each of [1]) log({ ...{ each } }?.each);', 1],
      ['log({ ...{ each } }?.each);', 1],
      ['later(Promise.reject()).catch(() => {});', 1],
    ]);
    expect(compile(source).unit.branches).toEqual([]);
  });

  it.each(['all', 'functions'])('gives a lowered function its whole range when counting %s', (counters) => {
    expect(compile(source, { counters }).functions).toEqual([
      [later, 1],
      ['() => {}', 1],
    ]);
  });

  it('counts a default export of a value, and not of a declaration', () => {
    expect(compile('export default 1 + 1;').statements).toEqual([['export default 1 + 1;', 1]]);
    expect(compile('export default function () {}').statements).toEqual([]);
  });

  it('follows comments that the compiler dropped', () => {
    const { shown, statements } = compile(
      lines(
        'const a = [1].map((n) => n + 1)[0] ?? 0; //?',
        '/* istanbul ignore next */',
        'log(a);',
        '`${a}!` //?',
      ),
    );
    expect(shown.map(({ line, value }) => [line, value])).toEqual([
      [1, 2],
      [4, '2!'],
    ]);
    expect(statements.map(([text]) => text)).not.toContain('log(a);');
  });
});

it('counts nothing for types', () => {
  const source = lines(
    'interface A { a: 1 }',
    'declare const b = 1;',
    'function f(a: A): void;',
    'function f(a: A) { log(a as A); }',
  );
  const { statements, functions } = viaTypeScript(source);
  expect([statements, functions]).toEqual([
    [['log(a as A);', 0]],
    [['function f(a: A) { log(a as A); }', 0]],
  ]);
});

it('finds the statements of a line under a map that knows only lines', () => {
  const source = lines('function f(a) {', '  log(1); if (a) log(2);', '}', 'f(0);');
  const map = mapOf([1, 2, 3, 4].map((line) => [line + 1, 0, line, 0]));
  const { statements, functions } = cover(source, { code: `// built\n${source}`, map });
  expect(statements).toEqual([
    ['log(1);', 1],
    ['if (a) log(2);', 1],
    ['log(2);', 0],
    ['f(0);', 1],
  ]);
  expect(functions.map(([, count]) => count)).toEqual([1]);
});

describe('in a language that it cannot parse', () => {
  it('counts CoffeeScript, and not its wrapper or helpers', () => {
    const source = lines(
      '# a note',
      'half = (n) ->',
      '  return log(0) if n in [n..9]',
      '  log (m %% 2 for m in [n])',
      'half 1',
    );
    const { js, v3SourceMap } = coffee.compile(source, { sourceMap: true });
    const { unit, statements, functions } = cover(source, {
      path: 'a.coffee',
      code: js,
      map: toSourceMap(v3SourceMap),
    });
    expect(functions).toEqual([
      [lines('(n) ->', '  return log(0) if n in [n..9]', '  log (m %% 2 for m in [n])'), 1],
    ]);
    expect(statements).toContainEqual(['return log(0)', 1]);
    const linesWith = (count) => [
      ...new Set(unit.statements.filter((_, id) => statements[id][1] === count).map(([line]) => line)),
    ];
    expect([linesWith(1), linesWith(0)]).toEqual([[2, 3, 5], [4]]);
  });

  it('counts nothing that came from another source or from none', () => {
    const map = mapOf([
      [1, 0, 1, 0, 'lib/other.toy'],
      [3, 0, 1, 0],
      [3, 4, 1, 4],
    ]);
    const result = cover('say 3 //?', { path: 'a.toy', code: 'log(1);\nlog(2);\nlog(3);', map });
    expect(result.statements).toEqual([['say 3', 1]]);
    expect(result.shown).toEqual([{ value: 3, path: 'a.toy', line: 1 }]);
  });
});

describe("with a compiler's ranges", () => {
  const source = 'set a to yes ? log(1) : log(2)';
  const code = '\nvar a = yes ? log(1) : log(2);';
  const ranges = [
    [1, 0, 1, 30],
    [1, 15, 1, 21],
    [1, 24, 1, 30],
  ];
  const run = (rows, options = {}) =>
    cover(source, { path: 'a.toy', code, map: mapOf(rows), ranges, ...options }, { yes: true });

  it.each([
    [
      'each range',
      [
        [2, 0, 1, 0],
        [2, 14, 1, 15],
        [2, 23, 1, 24],
      ],
    ],
    ['only the line', [[2, 0, 1, 0]]],
  ])('counts just those, where the map knows %s', (_, rows) => {
    expect(run(rows).statements).toEqual([
      [source, 1],
      ['log(1)', 1],
      ['log(2)', 0],
    ]);
  });

  it('counts a range that left no code with its line', () => {
    expect(run([[2, 0, 1, 0]], { ranges: [[1, 6, 1, 8]] }).statements).toEqual([['to', 1]]);
  });

  it('counts every range with the file where the map is empty', () => {
    expect(run([]).statements.map(([, count]) => count)).toEqual([1, 1, 1]);
  });
});
