const templateCache = require('./template-cache');

module.exports = () => ({
  files: ['src/**/*.js', { pattern: 'src/**/*.html', load: false }],
  tests: ['test/**/*.spec.js'],
  postprocessor: templateCache({ global: 'templates' }),
});
