const webpackConfig = require('./webpack.test.config.js');

module.exports = (wallaby) => ({
  files: [{ pattern: 'src/**/*.coffee', load: false }],
  tests: [{ pattern: 'test/**/*.spec.coffee', load: false }],
  testFramework: 'qunit',
  postprocessor: wallaby.postprocessors.webpack(webpackConfig),
  setup() {
    window.__moduleBundler.loadTests();
  },
});
