// A small project as data, and the files that it comes to in each kind of sandbox.
import { posix } from 'node:path';
import { lines } from '../harness/project';

export function initialModel(kind, size) {
  const modules = Array.from({ length: size }, (_, id) => newModule(id, id % 3 ? id - 1 : undefined));
  const specs = modules.map(({ id }) => newSpec(id, id));
  return {
    kind,
    modules,
    specs,
    folders: ['a', 'b', 'c'],
    nextId: size,
    data: 1,
    unlisted: 1,
    setup: 1,
    define: 1,
    banner: 1,
    installed: 1,
    bulk: 0,
    marker: 0,
  };
}

export const newModule = (id, imports) => ({
  id,
  imports,
  folder: id % 3,
  step: 1,
  constant: 2,
  isEs: id % 2 === 0,
});
export const newSpec = (id, target) => ({ id, target, title: 'adds', input: 1, hook: 0 });

function request(from, to) {
  const path = posix.relative(posix.dirname(from), to);
  return path.startsWith('.') ? path : `./${path}`;
}

export function render(model) {
  const { kind } = model;
  const isBundled = kind === 'webpack';
  const stemOf = (id) =>
    `src/${model.folders[model.modules.find((each) => each.id === id)?.folder ?? 0]}/m${id}`;
  const importOf = (from, id, isEs) => {
    if (kind === 'scripts' || id === undefined) return '';
    const path = request(from, stemOf(id));
    return isEs ? `import * as m${id} from '${path}';` : `const m${id} = require('${path}');`;
  };
  const files = { 'wallaby.js': config(model), 'settings.js': `module.exports = ${model.define};` };

  for (const {
    id,
    imports,
    step,
    constant,
    isEs: wantsEs,
    isBroken,
    isShadowed,
    padding = 0,
  } of model.modules) {
    const isEs = isBundled && wantsEs;
    const text = (path, extra) =>
      '\n'.repeat(padding) +
      lines(
        importOf(path, imports, isEs),
        `var constant${id} = ${constant + extra};`,
        `function add${id}(n) {`,
        `  if (n > 2) return n - ${step};`,
        `  return n + ${isBroken ? '' : step} + ${imports === undefined ? '(0)' : `m${imports}.add(n)`}${isBroken ? ')' : ''};`,
        `}`,
        `function twice${id}(n) { return n % 2 ? n * 2 : constant${id}; }`,
        isEs
          ? `export { add${id} as add, twice${id} as twice, constant${id} as constant };`
          : `${kind === 'scripts' ? `var m${id}` : 'module.exports'} = { add: add${id}, twice: twice${id}, constant: constant${id} };`,
      );
    const [index, shadow] = [`${stemOf(id)}/index.js`, `${stemOf(id)}.js`];
    files[index] = text(index, 0);
    // A file beside the folder wins the import, and no importer changes.
    if (isShadowed) files[shadow] = text(shadow, 10);
  }

  for (const { id, target, title, input, hook, isFocused, hasRootHook, isMoved } of model.specs) {
    const path = `test/${isMoved ? 'moved/' : ''}s${id}.spec.js`;
    files[path] = lines(
      importOf(path, target, false),
      hasRootHook ? `beforeEach(function () { globalThis.rooted = ${id}; });` : '',
      `describe('s${id}', function () {`,
      `  var base;`,
      `  beforeEach(function () { base = ${hook}; });`,
      `  it${isFocused ? '.only' : ''}('${title}', function () { check(m${target}.add(${input}) + base); });`,
      `  it('doubles', function () { check(m${target}.twice(${input})); });`,
      `  it('has a constant', function () { check(m${target}.constant + (globalThis.rooted || 0)); });`,
      `});`,
    );
  }

  const check = `globalThis.check = function (n) { console.log(n, offset); if ((n + offset) % 3 === 0) throw new Error(n + ' divides'); };`;
  const read = (path) =>
    kind === 'node'
      ? `require('fs').readFileSync(__dirname + '/../${path}', 'utf8')`
      : `await (await fetch('${path}')).text()`;
  Object.assign(files, {
    'setup/offset.js':
      kind === 'scripts' ? `var offset = ${model.setup};` : `module.exports = ${model.setup};`,
    'setup/start.js': kind === 'scripts' ? check : `var offset = require('./offset');\n${check}`,
    'src/data.txt': String(model.data),
    'public/unlisted.txt': String(model.unlisted),
    'test/data.spec.js': `it('reads data', async function () { check(Number(${read('src/data.txt')})); });`,
    'test/unlisted.spec.js': `it('reads more', async function () { check(Number(${read('public/unlisted.txt')})); });`,
    'test/marker.spec.js': `it('marker ${model.marker}', function () {});`,
  });
  if (kind !== 'scripts') {
    files['lib/unlisted.js'] = `module.exports = ${model.unlisted};`;
    files['test/lib.spec.js'] = `it('imports it', function () { check(require('../lib/unlisted')); });`;
  }
  if (isBundled) {
    if (model.installed) files['test/node_modules/dep/index.js'] = `module.exports = ${model.installed};`;
    Object.assign(files, {
      'banner.txt': String(model.banner),
      'loader.js': `module.exports = function () { var path = __dirname + '/banner.txt'; this.addDependency(path); return 'module.exports = ' + require('fs').readFileSync(path, 'utf8'); };`,
      'src/value.banner': '',
      'test/built.spec.js': `it('was built', function () { check(require('../src/value.banner') + DEFINED); });`,
      'test/package.spec.js': `it('uses a package', function () { check(require('dep')); });`,
      'test/context.spec.js': `it('lists', function () { check(require.context('../src', true, /bulk.*js$/).keys().length); });`,
    });
  }
  for (let n = 0; n < model.bulk; n++) files[`src/bulk/f${n}.js`] = `var bulk${n} = ${model.bulk};`;
  return files;
}

function config({ kind }) {
  const statics = `middleware: (app, express) => app.use('/public', express.static(__dirname + '/public'))`;
  const rest = {
    scripts: `files: ['setup/*.js', 'src/**/*'], tests: ['test/**/*.spec.js'], ${statics}`,
    node: `files: ['setup/*.js', 'src/**/*'], tests: ['test/**/*.spec.js'], env: { type: 'node' },
      setup() { require(wallaby.localProjectDir + '/setup/start.js'); }`,
    webpack: `files: [{ pattern: 'src/**/*', load: false }], tests: [{ pattern: 'test/**/*.spec.js', load: false }], ${statics},
      postprocessor: wallaby.postprocessors.webpack({
        module: { rules: [{ test: /\\.banner$/, use: __dirname + '/loader.js' }] },
        plugins: [new (require('webpack').DefinePlugin)({ DEFINED: require('./settings') })],
      }, { setupFiles: ['setup/start.js'] }),
      setup() { window.__moduleBundler.loadTests(); }`,
  };
  return `module.exports = (wallaby) => ({ testFramework: 'mocha', workers: 2, ${rest[kind]} });`;
}
