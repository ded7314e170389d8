const CODE = /\.([cm]?[jt]sx?|es6?|(lit)?coffee|cjsx|ls)$/i;
const COMPONENT = /\.(vue|svelte)$/i;
const DECLARATIONS = /\.d\.[cm]?ts$/i;
const DATA = /\.(json5?|ya?ml|toml|xml|csv|txt|mdx?|graphql|gql|svg|glsl)$/i;
const STYLE = /\.(css|pcss|postcss|s[ac]ss|less|styl(us)?)$/i;
const TEMPLATE = /\.(html?|pug|jade|ejs|hbs|handlebars|mustache|njk|twig)$/i;

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/i.test(path);

/** A file whose statements can be covered, judged by its name. */
export const isCode = (path: string): boolean =>
  (CODE.test(path) && !DECLARATIONS.test(path)) || COMPONENT.test(path);

/** Text that a loader may turn into JavaScript, but that holds no statements of the user's. */
export const isOtherText = (path: string): boolean =>
  DATA.test(path) || STYLE.test(path) || TEMPLATE.test(path);

/** Source text, as opposed to what may be served as bytes. */
export const isSourceText = (path: string): boolean =>
  CODE.test(path) || COMPONENT.test(path) || STYLE.test(path) || /\.json$/i.test(path);

/**
 * Whether a resource may hold the user's statements. An unknown extension may: it has a loader of its own. Of a
 * Vue component, each block is a module, and only the script counts.
 */
export function mayHoldStatements(path: string, query: string): boolean {
  return /\.vue$/i.test(path) ? /[?&]type=script\b/.test(query) : !isOtherText(path);
}
