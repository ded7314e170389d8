import type { ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { standInFor } from './stand-in-for.js';

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    const standIn = (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND' && standInFor(specifier);
    if (standIn) return { url: pathToFileURL(standIn).href, shortCircuit: true };
    throw error;
  }
};
