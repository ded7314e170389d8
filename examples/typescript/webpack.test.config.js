module.exports = {
  mode: 'development',
  resolve: { extensions: ['.ts', '.js'] },
  module: {
    // The editor checks types; leaving that out here makes every build much quicker.
    rules: [{ test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } }],
  },
};
