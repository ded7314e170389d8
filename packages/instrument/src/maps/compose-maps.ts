import {
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  TraceMap,
  traceSegment,
} from '@jridgewell/trace-mapping';
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import type { SourceMap } from '../source-map.js';

/** Joins the maps of one file's transforms, the latest first, into one from the last output to the first input. */
export function composeMaps(last: SourceMap, ...earlier: SourceMap[]): SourceMap {
  return earlier.reduce(composePair, last);
}

function composePair(later: SourceMap, earlier: SourceMap): SourceMap {
  const earlierTrace = new TraceMap(earlier);
  const input = inputIndex(later, earlier);
  const mappings = decodedMappings(new TraceMap(later)).map((line) =>
    line.map((segment): SourceMapSegment => {
      if (segment.length === 1 || segment[1] !== input) return [segment[0]];
      const origin = traceSegment(earlierTrace, segment[2], segment[3]);
      if (!origin || origin.length === 1) return [segment[0]];
      return origin.length === 5
        ? [segment[0], origin[1], origin[2], origin[3], origin[4]]
        : [segment[0], origin[1], origin[2], origin[3]];
    }),
  );
  const { sources, names, sourcesContent } = earlier;
  return {
    version: 3,
    sources,
    names,
    mappings: encodedMappings(presortedDecodedMap({ version: 3, sources, names, mappings })),
    ...(sourcesContent && { sourcesContent }),
  };
}

/** A transform that pulls in other files lists them too. Its input is the one named like the earlier map's file. */
function inputIndex(later: SourceMap, earlier: SourceMap): number {
  const stem = (name: string): string => name.replace(/^.*[/\\]|\.[^./\\]*$/g, '');
  const known = [earlier.file ?? '', ...earlier.sources].map(stem);
  return Math.max(
    0,
    later.sources.findIndex((name) => known.includes(stem(name))),
  );
}
