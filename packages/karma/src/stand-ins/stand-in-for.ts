import { join } from 'node:path';

const STAND_INS: [request: RegExp, file: string][] = [
  [/^karma$/, 'karma.js'],
  [/^karma\/lib\/constants(\.js)?$/, 'karma-constants.js'],
  [/^(@[^/]+\/)?karma-[^/]+$/, 'plugin.js'],
  [/^puppeteer(-core)?$/, 'puppeteer.js'],
];

/** The path of the module that replaces a missing package. */
export function standInFor(request: string): string | undefined {
  const file = STAND_INS.find(([pattern]) => pattern.test(request))?.[1];
  return file && join(__dirname, file);
}
