const webpackConfig = require('./webpack.test.config.js');

module.exports = (wallaby) => ({
  files: [{ pattern: 'src/**/*', load: false }],
  tests: [{ pattern: 'test/**/*.spec.js', load: false }],
  testFramework: 'jasmine',
  postprocessor: wallaby.postprocessors.webpack(webpackConfig),
  setup() {
    window.__moduleBundler.loadTests();
  },
});
