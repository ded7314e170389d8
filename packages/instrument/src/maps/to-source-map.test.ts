import { expect, it } from 'vitest';
import { toSourceMap } from './to-source-map.js';

const map = { version: 3, sources: ['a.js'], names: [], mappings: 'AAAA' };

it('reads an object, JSON text, a generator and an index map', () => {
  const sections = [{ offset: { line: 0, column: 0 }, map }];
  for (const input of [map, JSON.stringify(map), { toJSON: () => map }, { version: 3, sections }]) {
    expect(toSourceMap(input)).toMatchObject(map);
  }
});

it('folds the source root into relative sources', () => {
  const { sources } = toSourceMap({ ...map, sourceRoot: 'src', sources: ['a.js', '/b.js', 'C:\\c.js'] });
  expect(sources).toEqual(['src/a.js', '/b.js', 'C:\\c.js']);
});

it.each([
  [undefined, /not an object/],
  ['{', /not JSON/],
  [{ ...map, version: 2 }, /version 2/],
  [{ ...map, mappings: undefined }, /no "mappings"/],
  [{ ...map, mappings: 'AA AA' }, /not Base64/],
  [{ ...map, sources: 'a.js' }, /no "sources"/],
  [{ sections: [{}] }, /"sections"/],
])('says what is wrong with %j', (input, message) => {
  expect(() => toSourceMap(input)).toThrow(message);
});
