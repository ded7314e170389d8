const webpackConfig = require('./webpack.test.config.js');

module.exports = (wallaby) => ({
  files: [{ pattern: 'src/**/*.ts', load: false }],
  tests: [{ pattern: 'test/**/*.spec.ts', load: false }],
  testFramework: 'mocha',
  postprocessor: wallaby.postprocessors.webpack(webpackConfig),
  setup() {
    window.__moduleBundler.loadTests();
  },
});
