import { decodedMappings, TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import type { SourceMap } from '../source-map.js';

/** The line counts from 1, the column from 0. `source` is an entry of the map's `sources`, as it is written there. */
export interface OriginalPosition {
  source: string;
  line: number;
  column: number;
}

/** The line counts from 1, the column from 0. */
export type Tracer = (line: number, column: number) => OriginalPosition | undefined;

/** The map is decoded at the first look-up. A position before a line's first mapping takes that mapping. */
export function createTracer(map: SourceMap): Tracer {
  let trace: TraceMap | undefined;
  return (line, column) => {
    trace ??= new TraceMap(map);
    const segments = decodedMappings(trace)[line - 1];
    const segment = segments && (traceSegment(trace, line - 1, column) ?? segments[0]);
    if (!segment || segment.length === 1) return undefined;
    return { source: map.sources[segment[1]] ?? '', line: segment[2] + 1, column: segment[3] };
  };
}
