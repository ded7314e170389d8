export type {
  Compiler,
  CompilerResult,
  Config,
  CoverageTotals,
  CustomReporter,
  FileCoverage,
  FilePattern,
  FileView,
  Filter,
  LogLine,
  Postprocessor,
  PostprocessorContext,
  Preprocessor,
  Problem,
  Report,
  ReportEvent,
  Session,
  SessionEvent,
  SourceFile,
  TestResult,
} from '@tammar/core';
export { TammarError } from '@tammar/core/error';
export {
  defineConfig,
  type ConfigFunction,
  type ExtendingConfig,
  type Wallaby,
} from './api/define-config.js';
export { run, watch, type Options, type Run, type RunOptions, type Watch } from './api/sessions.js';
