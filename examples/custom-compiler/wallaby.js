const compilePl0 = require('./pl0/compile.js');

module.exports = () => ({
  files: ['src/**/*.pl0'],
  tests: ['test/**/*.spec.js'],
  compilers: { '**/*.pl0': compilePl0 },
});
