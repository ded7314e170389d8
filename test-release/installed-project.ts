import fs from 'node:fs';
import { join } from 'node:path';
import { createProject } from '../test-e2e/harness/project.js';
import { attempt } from './shell.js';

/** A project that sees nothing of the repository, and whose `run` uses the tammar that gets installed for it. */
export function createBareProject(files, options) {
  const project = createProject(files, options);
  fs.unlinkSync(join(project.dir, 'node_modules'));
  return Object.assign(project, {
    tammar: ['npx', '--no-install', 'tammar'],
    env: {},
    async run() {
      const flags = [
        '--reporter',
        'json',
        '--coverage-dir',
        project.coverageDir,
        '--cache-dir',
        project.cacheDir,
      ];
      const seen = await attempt(project.dir, [...project.tammar, 'run', ...flags], project.env);
      return { ...seen, report: seen.stdout ? JSON.parse(seen.stdout) : undefined };
    },
  });
}
