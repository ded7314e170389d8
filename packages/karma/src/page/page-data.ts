/** What the script that plays Karma's part in the page is told. */
export interface PageData {
  framework: 'jasmine' | 'mocha' | 'qunit';
  /** `__karma__.config`: the `client` setting. */
  config: {
    jasmine?: { timeoutInterval?: number };
    mocha?: { delay?: boolean };
    qunit?: { autostart?: boolean };
    chai?: object;
  };
  /** The path of Karma's page. */
  address: string;
  /** The addresses of the served files. */
  files: string[];
  /** `window.__env__`, for the `env` preprocessor. */
  env?: Record<string, string | undefined>;
  /** The text of `customContextFile`. */
  context?: string;
}
