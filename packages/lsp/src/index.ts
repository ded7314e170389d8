export { serveLanguage, type LanguageOptions } from './server.js';
