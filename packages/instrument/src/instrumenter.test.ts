import { parse } from '@babel/parser';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { cover, execute, lines } from '../test/run.js';
import { instrument } from './instrumenter.js';
import { createTracer } from './maps/tracer.js';

const plain = (source, options = {}) =>
  instrument({ path: 'src/a.js', source, code: source, counters: 'all', ...options });

describe('behaviour', () => {
  it.each(
    Object.entries({
      directives: `function f() { 'use strict'\n return this === undefined } log(f())`,
      'a file-wide directive': `'use strict'\nlog(function () { return this }())`,
      'the names of fields': `class A { a = () => {}; static b = class {}; #c = function () {}; ['d' + 1] = () => {}; 5 = () => {}; c() { return this.#c } } var a = new A; [a.a, A.b, a.c(), a.d1, a[5]].forEach(log)`,
      'the names of defaults': `var { f = () => {} } = {}, [g = function () {}] = []; log(f); log(g)`,
      'a constructor that calls super first': `class A extends Array { x = 1; constructor() { super(3) } } log(new A().length)`,
      labels: `if (log(1)) a: b: for (var i = 0; i < 2; i++) for (;;) { log(i); continue a }`,
      'an else that belongs to the inner if': `if (log(1)) if (log(0)) log('a'); else log('b')`,
      'an arrow that gives an object': `log((() => ({ a: 1 }))().a)`,
      'missing semicolons': `var a = 0 ? 1 : () => {}\n/* istanbul ignore next */\n[1].forEach(log)\nclass A { x = 0 || 1\n static y = () => {}\n *z() {} }`,
      'sloppy code': `with ({ a: 010 }) log(a)\n<!-- a comment\nvar await = 1, let = 2; log(await + let)`,
      'minified code': `for(var a=0;a<2;a++)if(a)log(a);else switch(a){case"x":default:log(a||a)}do;while(0)log(3)`,
      'a comment on the last line': `log(1) // the end`,
    }),
  )('keeps %s', (_, source) => {
    const { trail } = execute(source);
    expect(trail).not.toContain('threw SyntaxError');
    expect(cover(source).trail).toEqual(trail);
  });

  it('runs a function where its file is absent', () => {
    const { context } = cover('function pick(a) { return a ? 1 : 2; }');
    expect(execute(`log((${context.pick})(0))`).trail).toEqual([2]);
  });

  it('counts a function that is called before its file has run to the end', () => {
    expect(cover('early(); throw 1; function early() {}').functions).toEqual([['function early() {}', 1]]);
  });

  it('adds only ES5 to ES5', () => {
    const { code } = plain('var a = 1, f = function () {}; if (a && b) c(a ? 1 : 2); //?');
    expect(transformSync(code, { target: 'es5' }).code).toBe(transformSync(code).code);
  });

  it('does no harm to code that it has instrumented', () => {
    const source = 'function f(a) { return a || 2 } log(f(0))';
    const once = plain(source);
    const twice = cover(source, { code: once.code, map: once.map });
    expect(twice.trail).toEqual([2]);
    expect(twice.unit.statements).toEqual(once.unit.statements);
  });
});

describe('syntax', () => {
  it('reads current modules, and leaves JSX, comments and lines in place', () => {
    const source = lines(
      '#!/usr/bin/env node',
      '/** @jsx h */',
      `import data from './a.json' with { type: 'json' };`,
      `@sealed export class A { accessor x = 1; static { await0(); } }`,
      `const page = await import(/* webpackChunkName: "p" */ './page');`,
      `export default ({ on }) => <b title={on ? 'a' : 'b'}>{on && <i />}</b>;`,
      `{ using file = open(); }`,
    );
    const { code } = plain(source);
    const rows = code.split('\n');
    expect(rows.slice(0, 3)).toEqual(source.split('\n').slice(0, 3));
    expect(rows[4]).toContain(`await import(/* webpackChunkName: "p" */ './page')`);
    expect(rows[5]).toMatch(/<b title=\{.*<i \/>/);
    const plugins = ['jsx', 'decorators', 'decoratorAutoAccessors', 'explicitResourceManagement'];
    expect(parse(code, { sourceType: 'module', plugins }).errors).toEqual([]);
  });

  it('leaves the types of an uncompiled file for a later step', () => {
    const source = 'namespace N { export const f = <T>(a?: T): T | 1 => a ?? 1; } log(N.f<2>());';
    const { code } = transformSync(plain(source, { path: 'a.ts' }).code, { loader: 'ts' });
    expect(execute(code).trail).toEqual([1]);
  });

  it('reads a return outside any function', () => {
    expect(plain('if (done) return;').unit.statements).toHaveLength(2);
  });

  it.each([
    ['a module', `import a from 'a';\n  let = = 1;`, 2, 3],
    ['a sloppy script', `with (a) {}\n  var = 1;`, 2, 7],
  ])('says where %s fails to parse', (_, source, line, column) => {
    expect(() => plain(source)).toThrow(expect.objectContaining({ name: 'InstrumentError', line, column }));
  });

  it('gives the line of the source for an error in compiled code', () => {
    const map = { version: 3, sources: ['a.toy'], names: [], mappings: ';AAEA' };
    expect(() => plain('\n\nbroken', { code: '\nvar = 1', map })).toThrow(
      expect.objectContaining({ line: 3 }),
    );
  });
});

describe('what is counted', () => {
  it('gives an if without an else an empty second arm', () => {
    const { unit, coverage, textOf } = cover('if (log(0)) log(1);');
    expect(unit.branches[0].arms.map(textOf)).toEqual(['log(1);', '']);
    expect(coverage.b).toEqual({ 0: [0, 1] });
  });

  it("follows istanbul's hints", () => {
    const { statements, unit } = cover(
      lines(
        '/* istanbul ignore next */ log(1);',
        '/* istanbul ignore else */ if (1) log(2); else log(3);',
        '/* istanbul ignore else */ if (1);',
      ),
    );
    expect(statements.map(([text]) => text)).toEqual(['if (1) log(2); else log(3);', 'log(2);', 'if (1);']);
    expect(unit.branches.map(({ arms }) => arms.length)).toEqual([1, 1]);
    expect(plain('// istanbul ignore file\nlog(1)').code).toBe('// istanbul ignore file\nlog(1)');
  });

  it('skips what follows a comment that matches ignoreCoverage', () => {
    const source = lines('// no cover', 'log(1);', '/* no cover */ function f() { log(2); }', 'log(3);');
    const { statements, functions } = cover(source, { ignoreCoverage: /no cover/g });
    expect([statements, functions]).toEqual([[['log(3);', 1]], []]);
  });

  it('counts only the entries to functions when asked to', () => {
    const { unit, functions } = cover('class A { #m() {} } [1, 2].map((n) => n || 1);', {
      counters: 'functions',
    });
    expect([unit.statements, unit.branches]).toEqual([[], []]);
    expect(functions).toEqual([
      ['#m() {}', 0],
      ['(n) => n || 1', 2],
    ]);
  });

  it('keys a unit by its path, code and tables', () => {
    const keys = [
      plain('a()'),
      plain('a()'),
      plain('b()'),
      plain('a()', { path: 'b.js' }),
      plain('a()', { counters: 'functions' }),
    ];
    expect(keys[0].unit.key).toBe(keys[1].unit.key);
    expect(new Set(keys.map(({ unit }) => unit.key)).size).toBe(4);
  });
});

describe('//?', () => {
  const source = lines(
    '1 + 1 //?',
    'var a = 3, f = () => {}; //?',
    'function g() {',
    '  return (a * 2); //? a note',
    '}',
    `g(); '//?';`,
    '[1, 2].concat(3) //?',
    '  .length;',
    '//?',
  );

  it.each(['all', 'functions'])('shows values when counting %s', (counters) => {
    const { shown } = cover(source, { counters });
    expect(shown.map(({ line, value }) => [line, value.name ?? String(value)])).toEqual([
      [1, '2'],
      [2, 'f'],
      [4, '6'],
      [7, '1,2,3'],
    ]);
    expect(shown[0].path).toBe('src/a.js');
  });

  it('does nothing without the runtime', () => {
    expect(execute(plain('log(1) //?\nlog(2) //?').code).trail).toEqual([1, 2]);
  });
});

it('maps each token back to its own place', () => {
  const source = lines('if (a) first(); else second(b ? third() : 0);', '\tfourth();\r\nfifth();');
  const { code, map } = plain(source);
  const trace = createTracer(map);
  const find = (text, word) =>
    text.split('\n').flatMap((row, index) => (row.includes(word) ? [index + 1, row.indexOf(word)] : []));
  for (const word of ['first', 'second', 'third', 'fourth', 'fifth']) {
    const [line, column] = find(source, word);
    expect(trace(...find(code, word))).toEqual({ source: 'src/a.js', line, column });
  }
});
