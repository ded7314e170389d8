import { join } from 'node:path';
import { readJson, REPO, writeJson } from './workspace/packages.mjs';
import { deriveRootFields } from './workspace/root-manifest.mjs';

writeJson(join(REPO, 'package.json'), {
  ...readJson(REPO, 'package.json'),
  ...deriveRootFields(REPO).fields,
});
