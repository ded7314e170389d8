export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

/** Each method formats as `util.format` does. `debug` is shown only with `debug: true`. */
export type Logger = Record<LogLevel, (...parts: unknown[]) => void>;
