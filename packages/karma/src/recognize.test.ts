import { expect, test } from 'vitest';
import { isKarmaConfig } from './recognize.js';

test.each([
  ['/p/karma.conf.js', () => {}, true],
  ['/p/test/unit.Karma.ts', {}, true],
  ['/p/karma/unit.js', (karma) => karma.set({}), true],
  ['/p/unit.js', { default: async (config) => config.set({}) }, true],
  ['/p/karma/unit.js', (wallaby) => ({ tests: new Map().set(wallaby, 1) }), false],
  ['/p/wallaby.karma.js', (config) => config.set({}), false],
  ['/p/unit.js', { tests: [] }, false],
])('%s exporting %s: %s', (file, exported, expected) => {
  expect(isKarmaConfig(file, exported)).toBe(expected);
});
