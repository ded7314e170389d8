const webpackConfig = require('./webpack.test.config.js');

module.exports = (wallaby) => ({
  // Webpack loads these files, so the page must not.
  files: [
    { pattern: 'src/**/*', load: false },
    { pattern: 'test/render.js', load: false, instrument: false },
  ],
  tests: [{ pattern: 'test/**/*.spec.{js,jsx}', load: false }],
  testFramework: 'jasmine',
  postprocessor: wallaby.postprocessors.webpack(webpackConfig),
  setup() {
    window.__moduleBundler.loadTests();
  },
});
