export type { LanguageOptions } from './options.js';
export { serveLanguage } from './server.js';
