import type { PageData } from '../page/page-data.js';

declare global {
  interface Karma {
    config: PageData['config'];
    files: Record<string, string>;
    /** Called when every file has loaded. A suite replaces it to start later, by calling `start` itself. */
    loaded(): void;
    start(config?: unknown): void;
    error(problem: unknown): void;
    log(level: string, values: unknown[]): void;
    info(): void;
    result(): void;
    complete(): void;

    /** These two are tammar's own. */
    ready(sandbox: { delayStart(): void; start(): void }): void;
    insertMarkup(markup: string): void;
  }

  interface Window {
    __karma__: Karma;
    __env__: PageData['env'];
    dump(...values: unknown[]): void;
  }
}
