// Builds a map of files with real webpack and the built loader, and runs the bundle.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { onTestFinished } from 'vitest';

export const require = createRequire(import.meta.url);
export const { loaderPath } = require('@tammar/loader/host');
export const lines = (...each) => each.join('\n');

/** `configure` is given the bundler, and gives `rules`, the loader's `options`, and any more of the config. */
export async function build(bundler, files, configure = () => ({})) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tammar-loader-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  fs.symlinkSync(
    resolve(import.meta.dirname, '../../../node_modules'),
    join(dir, 'node_modules'),
    'junction',
  );
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(dir, path)), { recursive: true });
    fs.writeFileSync(join(dir, path), content);
  }

  const webpack = require(bundler);
  const { rules = [], options, ...more } = configure(webpack, dir);
  const ours = { test: /\.(js|ts|coffee|vue)$/, include: dir, enforce: 'post', loader: loaderPath, options };
  const stats = await promisify(webpack)({
    mode: 'development',
    devtool: 'source-map',
    context: dir,
    entry: `./${Object.keys(files)[0]}`,
    output: { path: join(dir, 'out'), publicPath: '' },
    module: { rules: [...rules, ours] },
    ...more,
  });

  const messages = (problems) => problems.map(({ message }) => message);
  const run = (globals = {}) => {
    const context = { seen: [], ...globals };
    runInNewContext(
      `var self = this, window = this;${fs.readFileSync(join(dir, 'out/main.js'), 'utf8')}`,
      context,
    );
    return context;
  };
  /** The lines of a file that start a statement, with their hits. */
  const hitsIn = (coverage, path) => {
    const { statementMap, s } = coverage[join(dir, path)];
    return Object.fromEntries(Object.keys(s).map((id) => [statementMap[id].start.line, s[id]]));
  };
  const { errors, warnings, modules } = stats.compilation;
  return { dir, run, hitsIn, errors: messages(errors), warnings: messages(warnings), modules: [...modules] };
}
