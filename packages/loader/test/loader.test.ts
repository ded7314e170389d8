import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { build, lines, require } from './build.js';

const SIGN = lines(
  'function sign(n) {',
  '  if (n < 0) {',
  '    return -1;',
  '  }',
  '  return 1;',
  '}',
  'seen.push(sign(2));',
);
const SIGN_HITS = { 2: 1, 3: 0, 5: 1, 7: 1 };

/** A loader of the project's own, from the text of its function. */
const through = (dir, ...names) => [{ test: /[ab]\.js$/, use: names.map((name) => join(dir, name)) }];
const BANNER = `module.exports = (code) => '\\n\\n' + code;`;

describe('alone', () => {
  it("fills istanbul's global, in the lines that were written", async () => {
    const { dir, run, hitsIn, errors, warnings } = await build(
      'webpack',
      {
        'a.js': `import './b.js'; import './c.ts'; import './d.coffee'; import './e.js';`,
        'b.js': `export class A extends Array {}\n${SIGN}`.replace('\n', ' '),
        'c.ts': `export {}; ${SIGN.replace('(n)', '(n: number)')}`,
        'd.coffee': lines('sign = (n) ->', '  if n < 0', '    return -1', '', '  1', '', 'seen.push sign 2'),
        'e.js': 'export function never() {\n  return 1;\n}',
        'tsconfig.json': '{ "compilerOptions": { "sourceMap": true, "rootDir": "." } }',
      },
      () => ({
        rules: [
          { test: /b\.js$/, loader: 'babel-loader', options: { presets: ['@babel/preset-env'] } },
          { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } },
          { test: /\.coffee$/, loader: 'coffee-loader' },
        ],
      }),
    );
    expect([...errors, ...warnings]).toEqual([]);
    const { __coverage__ } = run();
    expect(hitsIn(__coverage__, 'b.js')).toEqual(SIGN_HITS);
    expect(hitsIn(__coverage__, 'c.ts')).toEqual(SIGN_HITS);
    expect(hitsIn(__coverage__, 'd.coffee')).toEqual({ 1: 1, ...SIGN_HITS });
    expect(hitsIn(__coverage__, 'e.js')).toEqual({ 2: 0 });

    const summary = require('istanbul-lib-coverage')
      .createCoverageMap(__coverage__)
      .fileCoverageFor(join(dir, 'c.ts'))
      .toSummary();
    expect(summary.toJSON()).toMatchObject({
      lines: { pct: 75 },
      functions: { pct: 100 },
      branches: { pct: 50 },
    });
  });

  it("counts a component's script in the lines of the .vue file", async () => {
    const component = (tag, type) =>
      lines(
        '<template>',
        '  <p v-if="a">a</p>',
        '</template>',
        tag,
        SIGN.replace('(n)', `(n${type})`),
        'export default {};',
        '</script>',
      );
    const { run, hitsIn, errors, warnings } = await build(
      'webpack',
      {
        'a.js': `import './A.vue'; import './B.vue'; import C from './C.vue'; C.setup({}, { expose() {} });`,
        'A.vue': component('<script>', ''),
        'B.vue': component('<script lang="ts">', ': number'),
        'C.vue': component('<script setup>', '').replace('export default {};', ''),
        'tsconfig.json': '{ "compilerOptions": { "sourceMap": true, "rootDir": "." }, "files": ["a.js"] }',
      },
      () => ({
        rules: [
          { test: /\.vue$/, loader: 'vue-loader' },
          {
            test: /\.ts$/,
            loader: 'ts-loader',
            options: { transpileOnly: true, appendTsSuffixTo: [/\.vue$/] },
          },
        ],
        externals: { vue: '{ defineComponent: (options) => options }' },
        plugins: [new (require('vue-loader').VueLoaderPlugin)()],
      }),
    );
    expect([...errors, ...warnings]).toEqual([]);
    const { __coverage__ } = run();
    const hits = { 6: 1, 7: 0, 9: 1, 11: 1 };
    expect(hitsIn(__coverage__, 'A.vue')).toEqual({ ...hits, 12: 1 });
    expect(hitsIn(__coverage__, 'B.vue')).toEqual({ ...hits, 12: 1 });
    expect(hitsIn(__coverage__, 'C.vue')).toEqual(hits);
  });

  it('takes its options, and refuses others', async () => {
    const files = { 'a.js': '// skip\nseen.push(1);\nseen.push(2);' };
    const { run, hitsIn } = await build('webpack', files, () => ({
      options: { coverageVariable: 'cov', ignoreCoverage: 'skip' },
    }));
    expect(hitsIn(run().cov, 'a.js')).toEqual({ 3: 1 });

    const { errors } = await build('webpack', files, () => ({ options: { coverage: true } }));
    expect(errors).toEqual([expect.stringMatching(/unknown property 'coverage'/)]);
  });

  it('warns once of a loader that gives no map, and counts nothing behind it', async () => {
    const files = { 'a.js': `import './b'; ${SIGN}`, 'b.js': SIGN, 'banner.cjs': BANNER };
    const { run, warnings } = await build('webpack', files, (_, dir) => ({
      rules: through(dir, 'banner.cjs'),
    }));
    expect(warnings).toEqual([expect.stringMatching(/banner\.cjs changed the code and gave no source map/)]);
    expect(run()).toMatchObject({ seen: [1, 1] });
    expect(run().__coverage__).toBeUndefined();
  });

  it('distrusts a map that starts after such a loader', async () => {
    const { run, warnings } = await build(
      'webpack',
      { 'a.js': `${SIGN}\n`, 'banner.cjs': BANNER },
      (_, dir) => ({
        rules: [{ test: /a\.js$/, use: ['babel-loader', join(dir, 'banner.cjs')] }],
      }),
    );
    expect(warnings).toEqual([expect.stringMatching(/One of banner\.cjs, babel-loader/)]);
    expect(run().__coverage__).toBeUndefined();
  });

  it('leaves a syntax error to webpack', async () => {
    const { errors } = await build('webpack', { 'a.js': 'var = 1;' });
    expect(errors).toEqual([expect.stringMatching(/Module parse failed/)]);
  });

  it('leaves to istanbul what istanbul has instrumented', async () => {
    const istanbul = `module.exports = function (code) {
      return require('istanbul-lib-instrument').createInstrumenter().instrumentSync(code, this.resourcePath); };`;
    const { run, hitsIn, warnings } = await build(
      'webpack',
      { 'a.js': SIGN, 'istanbul.cjs': istanbul },
      (_, dir) => ({ rules: through(dir, 'istanbul.cjs') }),
    );
    expect([warnings, hitsIn(run().__coverage__, 'a.js')]).toEqual([[], SIGN_HITS]);
  });
});

it('reports to a host, which chooses what is instrumented', async () => {
  const files = {
    'main.js': `import './a'; import './c';`,
    'a.js': SIGN,
    'c.js': SIGN,
    'banner.cjs': BANNER,
  };
  const [units, unmapped, hits] = [[], [], []];
  const host = {
    target({ resourcePath }) {
      const path = resourcePath.slice(-4);
      return files[path] && { path, source: files[path], counters: 'functions' };
    },
    onUnit: (_, unit) => units.push(unit),
    onMissingMap: (context) => unmapped.push(require('@tammar/loader/host').missingMapWarning(context)),
  };
  const { run, warnings } = await build('webpack', files, (webpack, dir) => ({
    rules: through(dir, 'banner.cjs'),
    plugins: [
      ({ hooks }) =>
        hooks.compilation.tap('host', (compilation) => {
          webpack.NormalModule.getCompilationHooks(compilation).loader.tap(
            'host',
            (context) => (context.tammar = host),
          );
        }),
    ],
  }));
  run({ __tammar__: { counter: (key) => (index) => hits.push([key, index]) } });

  expect(units).toMatchObject([{ path: 'c.js', statements: [], functions: [{ name: 'sign' }] }]);
  expect(hits).toEqual([[units[0].key, 0]]);
  expect([warnings, unmapped]).toEqual([[], [expect.stringContaining('banner.cjs')]]);
});
