export type * from './config/config.js';
export type * from './contracts/logger.js';
export type * from './contracts/postprocessor.js';
export type * from './contracts/report.js';
export * from './contracts/runner.js';
export * from './contracts/sandbox-runtime.js';
export type * from './contracts/session.js';
export * from './tammar-error.js';
