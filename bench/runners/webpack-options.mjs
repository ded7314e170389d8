/** The source text of the webpack options that tammar and Karma share. */
export const webpackOptions = ({ extension, loader }, moreRules = '') => `{
  mode: 'development',
  resolve: { extensions: ['.${extension}', '.js'] },
  module: { rules: [{ test: /\\.${extension}$/, ...${JSON.stringify(loader)} }, ${moreRules}] },
}`;
