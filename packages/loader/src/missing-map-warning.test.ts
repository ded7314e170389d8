import { expect, it } from 'vitest';
import { missingMapWarning } from './missing-map-warning.js';

const after = (...paths) =>
  missingMapWarning({ loaders: ['/ours.js', ...paths].map((path) => ({ path })), loaderIndex: 0 });

it.each([
  ['/app/node_modules/ts-loader/index.js', /^ts-loader .*"sourceMap": true.*tsconfig\.json/],
  ['/app/node_modules/.pnpm/x/node_modules/babel-loader/lib/index.js', /^babel-loader .*`sourceMaps: true`/],
  ['C:\\app\\node_modules\\coffee-loader\\dist\\cjs.js', /^coffee-loader .*`sourceMap: true`/],
  ['/app/node_modules/swc-loader/src/index.js', /^swc-loader .*`sourceMaps: true`/],
  ['/app/node_modules/esbuild-loader/dist/index.cjs', /^esbuild-loader .*`sourcemap: true`/],
  ['/app/node_modules/@acme/loader/index.js', /^@acme\/loader .*this\.callback/],
])('names %s and its setting', (path, text) => {
  expect(after(path)).toMatch(text);
});
