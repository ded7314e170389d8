import { transformSync } from '@babel/core';
import { transformSync as esbuild } from 'esbuild';
import fc from 'fast-check';
import { createInstrumenter, programVisitor } from 'istanbul-lib-instrument';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { programs } from '../test/programs.js';
import { countsByPlace, cover, execute } from '../test/run.js';
import { toSourceMap } from './maps/to-source-map.js';

const check = (runs, holds) =>
  fc.assert(fc.property(programs, holds), { seed: 7, numRuns: runs, endOnFailure: true });

it('leaves behaviour and names as they were, with the runtime and without', () => {
  check(120, (source) => {
    const { trail } = execute(source);
    expect(trail).not.toContain('threw SyntaxError');
    const covered = cover(source);
    expect(covered.trail).toEqual(trail);
    expect(execute(covered.code).trail).toEqual(trail);
    expect(cover(source, { counters: 'functions' }).trail).toEqual(trail);
  });
});

it('counts what istanbul counts, as often', () => {
  const istanbul = createInstrumenter({ esModules: false, parserPlugins: [] });
  check(40, (source) => {
    const { context } = execute(istanbul.instrumentSync(source, 'a.js'));
    expect(countsByPlace(cover(source).coverage)).toEqual(countsByPlace(context.__coverage__['a.js']));
  });
});

const COMPILERS = {
  'Babel, to ES5': (source) =>
    transformSync(source, { presets: ['@babel/preset-env'], sourceMaps: true, configFile: false }),
  "istanbul's Babel plugin": (source) => {
    const plugin = ({ types }) => {
      const { enter, exit } = programVisitor(types, 'a.js');
      return { visitor: { Program: { enter, exit: (path) => void exit(path) } } };
    };
    return transformSync(source, { plugins: [plugin], sourceMaps: true, configFile: false });
  },
  'TypeScript, to ES5': (source) => {
    const compilerOptions = { target: 'es5', downlevelIteration: true, sourceMap: true };
    const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions });
    return { code: outputText, map: sourceMapText };
  },
  'esbuild, to ES2015': (source) => esbuild(source, { target: 'es2015', sourcemap: true }),
};

it.each(Object.keys(COMPILERS))('through %s, covers just what running the source covers', (name) => {
  check(15, (source) => {
    const { code, map } = COMPILERS[name](source);
    const compiled = cover(source, { code, map: toSourceMap(map) });
    expect(compiled.trail).toEqual(execute(code).trail);

    const direct = cover(source);
    const order = ({ trail }) => JSON.stringify(trail.map((entry) => String(entry).split(' ')[0]));
    fc.pre(order(compiled) === order(direct));
    const expected = countsByPlace(direct.coverage);
    const wrong = Object.entries(countsByPlace(compiled.coverage)).filter(
      ([place, count]) => !(place in expected) || count > 0 !== expected[place] > 0,
    );
    expect(wrong).toEqual([]);
    // Only esbuild drops dead code.
    if (!name.startsWith('esbuild')) expect(compiled.unit.functions).toEqual(direct.unit.functions);
  });
});
