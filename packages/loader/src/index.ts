import { loader } from './loader.js';

// With `export default`, an ES module that imports this package would get `{ default: loader }`.
export = loader;
