import type { Postprocessor, PostprocessorContext } from '@tammar/core';
import type { Build } from './build.js';
import { checkArguments, type WebpackOptionsSource, type WebpackSettings } from './settings.js';

/** Each worker loads the config too, and never builds, so the rest of the package is loaded by the first batch. */
async function startBuild(
  source: WebpackOptionsSource,
  settings: WebpackSettings,
  context: PostprocessorContext,
): Promise<Build> {
  const { Build } = require('./build.js') as typeof import('./build.js');
  return Build.start(source, settings, context);
}

/** Builds the spec files with the project's own webpack, and serves each module as a script of its own. */
export function webpackPostprocessor(
  options: WebpackOptionsSource = {},
  settings: WebpackSettings = {},
): Postprocessor {
  checkArguments(options, settings);
  let build: Build | undefined;
  const postprocessor: Postprocessor = async (context) => {
    build ??= await startBuild(options, settings, context);
    return build.runBatch(context);
  };
  return Object.assign(postprocessor, {
    buildsFromSource: true,
    idle: () => build?.idle(),
    close: () => build?.close(),
  });
}
