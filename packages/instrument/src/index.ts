export type { SourceMap } from './source-map.js';
export type { CounterRuntime, CoverageUnit, Range } from './unit.js';
