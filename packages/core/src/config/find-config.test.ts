import { expect, test } from 'vitest';
import { isConfigName } from './find-config.js';

test('tells configs from spec files', () => {
  const configs = [
    'wallaby.js',
    'ci/karma.unit.conf.ts',
    'karma.test.js',
    'unit.config.mjs',
    'my-wallaby.js',
  ];
  const specs = [
    'test/config.spec.js',
    'test/karma.spec.js',
    'test/a.js',
    'test/*.config.js',
    'test/cart',
    'app.config.test.ts',
  ];
  expect([...configs, ...specs].filter(isConfigName)).toEqual(configs);
});
