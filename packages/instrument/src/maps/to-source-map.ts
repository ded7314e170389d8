import { AnyMap, encodedMappings } from '@jridgewell/trace-mapping';
import type { SectionedSourceMapInput } from '@jridgewell/trace-mapping';
import type { SourceMap } from '../source-map.js';

/**
 * Checks a map that a plugin gave as an object, JSON text or a `SourceMapGenerator`, and copies it as plain data.
 * `sourceRoot` is folded into `sources`, and an index map is flattened.
 */
export function toSourceMap(input: unknown): SourceMap {
  const data = toData(input);
  if (data.version !== undefined && Number(data.version) !== 3) {
    throw new Error(`the source map has version ${JSON.stringify(data.version)}, and only version 3 is read`);
  }
  const { sources, names, mappings, sourcesContent, sourceRoot, file } = data.sections ? flatten(data) : data;
  if (typeof mappings !== 'string') throw new Error('the source map has no "mappings" string');
  if (/[^A-Za-z0-9+/,;]/.test(mappings))
    throw new Error('the "mappings" of the source map are not Base64 VLQ');
  if (!Array.isArray(sources)) throw new Error('the source map has no "sources" array');

  const root = typeof sourceRoot === 'string' && sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
  return {
    version: 3,
    sources: sources.map((source) => {
      const name = String(source ?? '');
      return /^(?:[/\\]|[\w+.-]+:)/.test(name) ? name : root + name;
    }),
    names: Array.isArray(names) ? names.map(String) : [],
    mappings,
    ...(Array.isArray(sourcesContent) && {
      sourcesContent: sourcesContent.map((content) => (typeof content === 'string' ? content : null)),
    }),
    ...(typeof file === 'string' && { file }),
  };
}

function toData(input: unknown): Record<string, unknown> {
  let data = (input as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? input;
  if (typeof data === 'string') {
    try {
      data = JSON.parse(data);
    } catch (error) {
      throw new Error(`the source map is not JSON: ${(error as Error).message}`, { cause: error });
    }
  }
  if (!data || typeof data !== 'object' || Array.isArray(data)) {
    throw new Error('the source map is not an object, JSON text or a SourceMapGenerator');
  }
  return data as Record<string, unknown>;
}

function flatten(indexMap: unknown): Record<string, unknown> {
  try {
    const map = new AnyMap(indexMap as SectionedSourceMapInput);
    return { ...map, mappings: encodedMappings(map) };
  } catch (error) {
    throw new Error('the "sections" of the source map are malformed', { cause: error });
  }
}
