// An ordinary Karma config. tammar runs it as it is, without Karma.
module.exports = (config) => {
  config.set({
    frameworks: ['jasmine', 'webpack'],
    files: ['vendor/units.js', 'test/index.js', { pattern: 'test/fixtures/*.json', included: false }],
    preprocessors: { 'test/index.js': ['webpack', 'sourcemap'] },
    proxies: { '/api/': '/base/test/fixtures/' },
    webpack: { devtool: 'inline-source-map' },
    browsers: ['ChromeHeadless'],
    reporters: ['dots'],
  });
};
