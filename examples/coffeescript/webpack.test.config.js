module.exports = {
  mode: 'development',
  resolve: { extensions: ['.coffee', '.js'] },
  module: {
    rules: [{ test: /\.coffee$/, use: 'coffee-loader' }],
  },
};
