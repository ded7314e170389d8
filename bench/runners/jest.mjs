import { join } from 'node:path';

const REPORTER = join(import.meta.dirname, '../peer-reporters/jest.cjs');

const SWC = {
  jsc: { parser: { syntax: 'typescript', tsx: true }, transform: { react: { runtime: 'automatic' } } },
};

// SWC is Jest's quickest transform. `--watch` runs only what git says has changed. Jest has no `run` here:
// a jsdom for each spec file makes a whole run take minutes.
export const jest = ({ coverage }) => ({
  needsGit: true,
  files: () => ({
    'jest.config.json': JSON.stringify({
      testEnvironment: 'jsdom',
      transform: { '\\.(ts|jsx)$': ['@swc/jest', SWC] },
      moduleNameMapper: { '^lodash-es$': 'lodash' },
      cacheDirectory: '<rootDir>/node_modules/.cache/jest',
      collectCoverage: coverage,
      coverageReporters: [],
      reporters: [REPORTER],
      watchman: false,
    }),
  }),
  watch: (modules) => [join(modules, 'jest/bin/jest.js'), '--watch'],
});
