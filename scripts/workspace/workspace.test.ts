import { describe, expect, it } from 'vitest';
import { createProject, lines } from '../../test-e2e/harness/project.js';
import { checkBoundaries } from './boundaries.mjs';
import { checkRootManifest, deriveRootFields } from './root-manifest.mjs';

const manifest = (name, fields = {}) => JSON.stringify({ name, version: '1.0.0', ...fields });

describe('the boundaries between packages', () => {
  const faultsOf = (files) =>
    checkBoundaries(
      createProject({
        'packages/core/package.json': manifest('@tammar/core', {
          dependencies: { '@tammar/instrument': '*', diff: '*' },
        }),
        ...files,
      }).dir,
    );

  it('allow declared packages, built-ins, types, bundled code and tests', () => {
    const faults = faultsOf({
      'packages/core/src/a.ts': lines(
        "import '@tammar/instrument';",
        "import 'diff/lib/line.js';",
        "import 'node:fs';",
        "import './b.js';",
        "import type { Node } from 'estree';",
        "require.resolve('webpack', { paths: [project] });",
      ),
      'packages/core/src/browser/page.ts': "import 'preact';",
      'packages/core/src/a.test.ts': "import 'vitest';",
    });
    expect(faults).toEqual([]);
  });

  it.each([
    ["import '../../instrument/src/index.js';", 'leaves the package'],
    ["import type { Runner } from '@tammar/runner';", '@tammar/core may not use @tammar/runner'],
    ["export * from '@tammar/loader';", '@tammar/core may not use @tammar/loader'],
    ["type Api = typeof import('tammar');", '@tammar/core may not use tammar'],
    ["const later = () => require('webpack');", 'webpack is not declared'],
    ["await import('@babel/core/lib/index.js');", '@babel/core is not declared'],
  ])('refuse %s', (code, fault) => {
    const [only, ...rest] = faultsOf({ 'packages/core/src/deep.ts': lines('', code) });
    expect(only).toMatch(/^packages\/core\/src\/deep\.ts:2: /);
    expect(only).toContain(fault);
    expect(rest).toEqual([]);
  });

  it('refuse a dependency on a higher layer, and a package in none', () => {
    const faults = faultsOf({
      'packages/loader/package.json': manifest('@tammar/loader', { peerDependencies: { tammar: '*' } }),
      'packages/new/package.json': manifest('@tammar/new'),
    });
    expect(faults).toEqual([
      expect.stringContaining('may not use tammar'),
      expect.stringContaining('no layer'),
    ]);
  });
});

describe("the root's package.json", () => {
  const faultsOf = (ofRoot, ofCore) =>
    checkRootManifest(
      createProject({
        'package.json': manifest('tammar', { dependencies: ofRoot }),
        'packages/core/package.json': manifest('@tammar/core', { dependencies: ofCore }),
        'packages/tammar/package.json': manifest('tammar', {
          dependencies: { '@tammar/core': '*', ws: '8' },
        }),
      }).dir,
    );

  it("lists the union of the packages' outside dependencies", () => {
    expect(faultsOf({ ws: '8', diff: '7' }, { diff: '7' })).toEqual([]);
    expect(faultsOf({ ws: '8' }, { diff: '7' })).toEqual([expect.stringContaining('npm run sync-root')]);
    expect(faultsOf({ ws: '8', diff: '7' }, {})).toEqual([expect.stringContaining('npm run sync-root')]);
  });

  it('lists as optional what an optional package depends on', () => {
    const { dir } = createProject({
      'packages/shell/package.json': manifest('shell', { dependencies: { tar: '1' } }),
      'packages/tammar/package.json': manifest('tammar', { optionalDependencies: { shell: '*' } }),
    });
    expect(deriveRootFields(dir).fields).toEqual({ version: '1.0.0', optionalDependencies: { tar: '1' } });
  });

  it('cannot hold two ranges of one dependency', () => {
    expect(faultsOf({ ws: '7' }, { ws: '7' })).toEqual([expect.stringContaining('a different ws')]);
  });
});
