import { extname } from 'node:path';
import { type NewFile, type PipelineFile, type Problem, servedPath } from '@tammar/core';
import type { FileList } from '../files/file-list.js';
import type { KarmaFile, Preprocess } from '../plugins/preprocessors.js';

/** A tracked file in the form that the page gets, or the reason why it has none. */
export type Conversion = { file: NewFile; address: string } | { problem: Problem };

/** Runs a file's preprocessor plugins, and turns markup into a script that inserts it. */
export async function convert(
  list: FileList,
  preprocess: Preprocess,
  source: PipelineFile,
): Promise<Conversion> {
  const { sourcePath } = source;
  const entry = list.entryOf(sourcePath);
  const originalPath = list.absolute(sourcePath);
  const file: KarmaFile = { path: originalPath, originalPath, contentPath: originalPath, type: entry?.type };
  let content: string;
  try {
    content = await preprocess(list.pluginsOf(sourcePath), await source.getContent(), file);
  } catch (error) {
    return { problem: { file: sourcePath, message: `${sourcePath}: ${(error as Error).message}` } };
  }

  const address = list.absolute(file.path);
  const path = servedPath(list.relative(address));
  const type = file.type ?? extname(path).slice(1);
  if (!entry?.included || type === 'html') return { address, file: { path, content, load: false } };
  if (type === 'dom') {
    return {
      address,
      file: { path: `${path}.js`, content: `__karma__.insertMarkup(${JSON.stringify(content)});` },
    };
  }
  // Karma loads all else as a script, whatever its extension.
  const extension = type === 'css' ? '.css' : '.js';
  const loadedPath = path.endsWith(extension) ? path : path + extension;
  return { address, file: { path: loadedPath, content, source: sourcePath, sourceMap: file.sourceMap } };
}
