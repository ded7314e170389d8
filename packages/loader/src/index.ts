import { loader } from './loader.js';

export type { LoaderHost, LoaderTarget, TammarLoaderContext } from './loader-host.js';
export { missingMapWarning } from './missing-map-warning.js';
export type { LoaderOptions } from './options.js';

/** What to write as a rule's `loader`. */
export const loaderPath: string = __filename;

export default loader;
