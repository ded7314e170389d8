import { join } from 'node:path';
import { webpackOptions } from './webpack-options.mjs';

const REPORTER = join(import.meta.dirname, '../peer-reporters/karma.cjs');

const COVERAGE_RULE = `{
  include: __dirname + '/src',
  enforce: 'post',
  loader: '@jsdevtools/coverage-istanbul-loader',
}`;

// One entry builds much faster than one for each spec file. Webpack does the watching, with no delay.
export const karma = ({ coverage }) => ({
  files: (workload) => ({
    'test/index.js': `const specs = require.context('.', true, /\\.spec\\.\\w+$/); specs.keys().forEach(specs);`,
    'karma.conf.js': `module.exports = (config) => config.set({
      plugins: [
        ...['mocha', 'webpack', 'sourcemap-loader', 'coverage', 'chrome-launcher'].map((name) => 'karma-' + name),
        require(${JSON.stringify(REPORTER)}),
      ],
      frameworks: ['mocha', 'webpack'],
      files: [{ pattern: 'test/index.js', watched: false }],
      preprocessors: { 'test/index.js': ['webpack', 'sourcemap'] },
      webpack: {
        ...${webpackOptions(workload, coverage ? COVERAGE_RULE : '')},
        devtool: 'inline-source-map',
        stats: 'errors-only',
        output: { path: __dirname + '/node_modules/.cache/karma' },
        watchOptions: { aggregateTimeout: 0, ignored: /node_modules/ },
      },
      autoWatchBatchDelay: 0,
      reporters: ${JSON.stringify(coverage ? ['bench', 'coverage'] : ['bench'])},
      coverageReporter: { type: 'in-memory' },
      browsers: ['ChromeHeadless'],
      browserNoActivityTimeout: 600000,
      listenAddress: '127.0.0.1',
      hostname: '127.0.0.1',
    });`,
  }),
  run: (modules) => [join(modules, 'karma/bin/karma'), 'start', '--single-run'],
  watch: (modules) => [join(modules, 'karma/bin/karma'), 'start'],
});
