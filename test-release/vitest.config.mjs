import { defineConfig } from 'vitest/config';

// These tests install from the npm registry and take many minutes, so `npm test` leaves them out.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    reporters: ['verbose'],
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
