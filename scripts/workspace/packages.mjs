import fs from 'node:fs';
import { join, resolve } from 'node:path';

export const REPO = resolve(import.meta.dirname, '../..');

export const readJson = (...path) => JSON.parse(fs.readFileSync(join(...path), 'utf8'));

export const writeJson = (file, value) => fs.writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);

/** The packages of the workspace at `root`. */
export function listPackages(root = REPO) {
  return fs
    .readdirSync(join(root, 'packages'))
    .map((folder) => ({ folder, dir: join(root, 'packages', folder) }))
    .filter(({ dir }) => fs.existsSync(join(dir, 'package.json')))
    .map((each) => ({ ...each, manifest: readJson(each.dir, 'package.json') }));
}
