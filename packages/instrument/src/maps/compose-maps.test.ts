import fc from 'fast-check';
import { SourceMapGenerator } from 'source-map';
import { expect, it } from 'vitest';
import { instrument } from '../instrumenter.js';
import { composeMaps } from './compose-maps.js';
import { toSourceMap } from './to-source-map.js';
import { createTracer } from './tracer.js';

function* tokensOf(text, pattern) {
  for (const [row, line] of text.split('\n').entries()) {
    for (const match of line.matchAll(pattern)) yield { text: match[0], line: row + 1, column: match.index };
  }
}

/** Lays a text's tokens out again, with these gaps after each statement in turn. */
function reflow(text, gaps, source) {
  const map = new SourceMapGenerator();
  let code = '';
  let count = 0;
  for (const token of tokensOf(text, /\w+\s?|\S/g)) {
    const rows = code.split('\n');
    map.addMapping({ source, original: token, generated: { line: rows.length, column: rows.at(-1).length } });
    code += token.text + (token.text === ';' ? gaps[count++ % gaps.length] : '');
  }
  return { code, map: toSourceMap(map) };
}

it('carries a position through compilers, instrumentation and preprocessors', () => {
  const gaps = fc.array(fc.constantFrom('', ' ', '\n', '\n\n  ', '\t'), { minLength: 1 });
  const chain = fc.array(gaps, { minLength: 1, maxLength: 3 });
  const property = fc.property(gaps, chain, chain, (layout, before, after) => {
    const source = reflow('w1(); if (w2) w3(); w4(w5 ? w6 : w7); w8 || w9;', layout, 'a.js').code;
    const step = ({ code, maps }, each) => {
      const next = reflow(code, each, 'a.js');
      return { code: next.code, maps: [next.map, ...maps] };
    };
    const compiled = before.reduce(step, { code: source, maps: [] });
    const map = composeMaps(...compiled.maps);
    const covered = instrument({ path: 'a.js', source, code: compiled.code, map, counters: 'all' });
    const served = after.reduce(step, { code: covered.code, maps: [covered.map] });

    const trace = createTracer(composeMaps(...served.maps));
    const traced = [...tokensOf(served.code, /\bw\d/g)].map(({ line, column }) => trace(line, column));
    expect(traced).toEqual(
      [...tokensOf(source, /\bw\d/g)].map(({ line, column }) => ({ source: 'a.js', line, column })),
    );
  });
  fc.assert(property, { seed: 11, numRuns: 60 });
});

it('leaves unmapped what a later step took from another file', () => {
  const earlier = { version: 3, sources: ['src/a.ts'], names: [], mappings: 'AAIA' };
  const later = { version: 3, sources: ['banner.js', 'src/a.js'], names: [], mappings: 'AAAA;ACAA' };
  const trace = createTracer(composeMaps(later, earlier));
  expect([trace(1, 0), trace(2, 0), trace(9, 0), trace(0, 0)]).toEqual([
    undefined,
    { source: 'src/a.ts', line: 5, column: 0 },
    undefined,
    undefined,
  ]);
});
