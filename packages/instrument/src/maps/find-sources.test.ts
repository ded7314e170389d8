import { expect, it } from 'vitest';
import { findSources } from './find-sources.js';

const find = (sources, sourcesContent?) =>
  findSources({ version: 3, names: [], mappings: '', sources, sourcesContent }, '/app/src/a.ts', 'text');

it.each([
  '/app/src/a.ts',
  'src/a.ts',
  '../src/a.ts',
  'webpack://app/./src/a.ts?x=/y',
  'file:///app/src/a.ts',
  'C:\\app\\src\\a.ts',
  'loader.js?o!./src/a.ts',
])('knows the file as %s', (name) => expect(find(['lib/a.ts', name, 'src/b.ts'])).toEqual([1]));

it('trusts the text over the name', () => {
  expect(find(['src/a.ts', 'input'], ['other', 'text'])).toEqual([1]);
});

it('finds none among other files', () => {
  expect(find(['src/b.ts'])).toEqual([]);
});
