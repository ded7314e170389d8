import { isAbsolute } from 'node:path';
import type { Site } from '@tammar/core';
import type { Locate } from '../scheduling/environment.js';
import type { ModuleTexts } from './module-texts.js';
import { fileOf, isTooling } from './places.js';
import type { ProjectFiles } from './project-files.js';

export function createLocate(
  site: Site,
  files: ProjectFiles,
  texts: ModuleTexts,
  frameworkDir: () => string,
): Locate {
  return ({ url, line, column }) => {
    const file = fileOf(url);
    if (!isAbsolute(file) || isTooling(file, frameworkDir())) return undefined;
    const served = files.served(file);
    if (served) {
      return site.locate(served.path, line, texts.servedColumn(served, line, column));
    }
    const path = files.relative(file);
    return { file: path.startsWith('../') ? file : path, line, column };
  };
}
