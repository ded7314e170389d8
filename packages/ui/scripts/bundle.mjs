// Bundles the page into dist/page, with the licences of the libraries that end up in it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/browser/main.tsx', out: 'page' },
    { in: 'src/browser/styles/page.css', out: 'page' },
    { in: 'src/browser/index.html', out: 'index' },
    { in: 'src/browser/icon.svg', out: 'icon' },
  ],
  outdir: 'dist/page',
  loader: { '.html': 'copy', '.svg': 'copy' },
  target: ['chrome111', 'firefox120', 'safari17.5'],
  bundle: true,
  minify: true,
  metafile: true,
});

const libraries = Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/[^/]+/.exec(input) ?? []);
const licences = [...new Set(libraries)].map(
  (folder) => `${folder.split('/').at(-1)}\n\n${readFileSync(join(root, folder, 'LICENSE'), 'utf8')}`,
);
writeFileSync(join(root, 'dist/page/LICENSES.txt'), licences.join('\n\n'));
