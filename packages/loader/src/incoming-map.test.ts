import { expect, it } from 'vitest';
import { readIncoming } from './incoming-map.js';

const SOURCE = 'one\ntwo';
const read = (sources, sourcesContent?) =>
  readIncoming(
    'code',
    { version: 3, names: [], mappings: 'AAAA', sources, sourcesContent },
    '/app/a.ts',
    SOURCE,
  );

it('picks the file out of several sources', () => {
  expect(read(['banner.js', 'webpack:///./a.ts?x']).map.sources).toEqual(['', '/app/a.ts']);
});

it('takes a lone source with no text to be the file', () => {
  expect(read(['stdin.js']).map.sources).toEqual(['/app/a.ts']);
});

it('tells a map to other files from one that starts too late or cannot be read', () => {
  expect(read(['original.ts'], ['other']).kind).toBe('foreign');
  expect(read(['a.ts'], [`banner\n${SOURCE}`]).kind).toBe('unmapped');
  expect(read(undefined).kind).toBe('unmapped');
});
