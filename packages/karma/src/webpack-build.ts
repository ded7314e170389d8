import { dirname } from 'node:path';
import type { Postprocessor } from '@tammar/core';
import { webpackPostprocessor } from '@tammar/webpack';
import { badConfig } from './bad-config.js';
import { installedVersion } from './packages.js';
import type { Options } from './settings/merge.js';
import type { Translation } from './translation.js';

/** The build that karma-webpack would make. Its version 4 goes with webpack 4, and 5 with 5. */
export interface WebpackBuild {
  postprocessor: Postprocessor;
  /** karma-webpack 4, which leaves a file's path as it is. */
  legacy: boolean;
  /** Where the config has webpack write; Karma serves emitted files only if `files` lists them there. */
  outputPath: string | undefined;
}

/** The user's options over the defaults of that version of karma-webpack. */
export function withDefaults(options: Options, adapterVersion: string): Options {
  if (parseInt(adapterVersion) < 5) return { ...options, mode: options.mode ?? 'production' };
  const optimization = adapterVersion.startsWith('5.0.0') ? options.optimization : undefined;
  return { ...options, mode: options.mode ?? 'development', optimization: optimization ?? {} };
}

export function createWebpackBuild({ file, root, settings }: Translation): WebpackBuild {
  const given: unknown = settings.webpack ?? {};
  if (typeof given !== 'object' && typeof given !== 'function') {
    throw badConfig(`"webpack" is a ${typeof given}. Make it an object of webpack options.`);
  }
  const legacyWebpack = installedVersion('webpack', root)?.startsWith('4.');
  const adapterVersion = installedVersion('karma-webpack', dirname(file)) ?? (legacyWebpack ? '4' : '5');
  const legacy = parseInt(adapterVersion) < 5;

  const complete = (each: Options): Options => withDefaults(each, adapterVersion);
  const isOptions = typeof given === 'object' && !(given instanceof Promise);
  const options = Array.isArray(given) ? given.map(complete) : isOptions ? complete(given as Options) : given;
  return {
    postprocessor: webpackPostprocessor(options, { runInOrder: true, coverImported: true }),
    legacy,
    outputPath: (given as { output?: { path?: string } }).output?.path,
  };
}
