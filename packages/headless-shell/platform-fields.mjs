// npm refuses to install a workspace whose `os` or `cpu` is not the machine's, so only the tarball has them.
import { readFileSync, writeFileSync } from 'node:fs';
import { env } from 'node:process';
import { URL } from 'node:url';

const file = new URL('package.json', import.meta.url);
const manifest = JSON.parse(readFileSync(file, 'utf8'));

if (env.npm_lifecycle_event === 'prepack') {
  Object.assign(manifest, { os: ['linux'], cpu: ['x64'] });
} else if (env.npm_lifecycle_event === 'postpublish' || env.npm_command === 'pack') {
  // A publish reads the manifest again after `postpack`, for the registry, and needs the fields until then.
  delete manifest.os;
  delete manifest.cpu;
}
writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`);
