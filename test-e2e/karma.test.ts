import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createProject, lines, REPO } from './harness/project';

const karmaConfig = (settings, before = '') =>
  `${before}\nmodule.exports = (config) => config.set({ ${settings} });`;
const outcomes = (tests) =>
  tests.map(({ file, name, status }) => `${status} ${file}: ${name.join(' ')}`).sort();
const failures = ({ tests, errors }) =>
  [...errors, ...tests.flatMap((each) => each.errors)].map(({ message }) => message);
const pushes = (name) => `(window.seen ??= []).push('${name}');`;

async function startServer(answer) {
  const server = createServer((request, response) => response.end(answer(request)));
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test('the example runs by the bare command, with coverage from the module graph', async () => {
  const project = createProject({}, { copyOf: 'examples/karma' });
  const { report, exit, stderr } = await project.run();

  expect(outcomes(report.tests)).toEqual([
    'passed test/forecast.spec.js: forecast finds the warmest day',
    'passed test/forecast.spec.js: forecast rejects an unknown town',
    'passed test/label.spec.js: label converts to Fahrenheit',
    'passed test/label.spec.js: label rounds to whole degrees',
  ]);
  expect(exit).toBe(0);
  expect(project.missedLines('src/forecast.js')).toEqual([]);
  expect(project.coverage('vendor/units.js')).toBeUndefined();
  expect(project.coverage('test/label.spec.js')).toBeUndefined();
  expect(stderr.match(/ignored: reporters\./g)).toHaveLength(1);
});

test("one page has Karma's order, addresses, plugins and globals, with none of its packages installed", async () => {
  const origin = await startServer(({ url, headers }) =>
    url === '/cdn.js' ? pushes('remote') : `api ${url} ${headers.cookie}`,
  );
  const project = createProject({
    '../shared/outside.js': pushes('outside'),
    'plugin/added.js': pushes('plugin'),
    'config/context.html':
      '<html lang="nb"><body><main id="app"></main><script src="context.js"></script>%SCRIPTS%</body></html>',
    'config/karma.conf.js': karmaConfig(
      `basePath: '..',
      logLevel: require('karma').constants.LOG_WARN,
      frameworks: ['mocha', 'adding', 'webpack'],
      plugins: [require('karma-webpack'), require('karma-chrome-launcher'), 'karma-mocha', {
        'framework:adding': ['factory', (/* config.files */ files) => files.unshift(require.resolve('../plugin/added.js'))],
        'preprocessor:wrap': ['factory', () => (text, file, done) => {
          file.path += '.js';
          done('window.wrapped = ' + JSON.stringify(text));
        }],
        'middleware:teapot': ['value', (request, response, next) => request.url === '/tea' ? response.writeHead(418).end() : next()],
      }],
      files: [
        'lib/z.js', '${origin}/cdn.js', 'test/first.js', '../shared/outside.js', 'lib/*.js', 'app/*.js', 'page/*',
        { pattern: 'test/part.html', type: 'dom' },
        { pattern: 'test/modern.js', type: 'module' },
        'test/*.spec.js',
        { pattern: 'data/**', included: false },
        { pattern: output + '/**', included: false },
      ],
      exclude: ['lib/excluded.js'],
      preprocessors: { 'test/{first,bundled.spec}.js': ['webpack', 'sourcemap', 'env'], 'app/*.js': 'webpack', 'page/*.txt': 'wrap', 'lib/a.js': ['coverage'] },
      envPreprocessor: ['FLAVOUR'],
      proxies: { '/short': '/base/data/', '/emitted/': '/absolute' + output + '/', '/api/': '${origin}/v1/' },
      mime: { 'text/x-note': ['note'] },
      customHeaders: [{ match: 'a b', name: 'X-Mark', value: 'yes' }],
      middleware: ['teapot'],
      customContextFile: 'config/context.html',
      client: { args: ['one'], mocha: { timeout: 4321, reporter: 'html' } },
      browsers: ['Far', 'Wide'],
      customLaunchers: { Far: { base: 'SauceLabs' }, Wide: { base: 'ChromeHeadless', flags: ['--window-size=1100,700'] } },
      webpack: { output: { filename: 'bundle.js', path: output, assetModuleFilename: '[name][ext]' } }`,
      `process.env.CHROME_BIN = require('puppeteer').executablePath();
      const output = require('node:path').join(require('node:os').tmpdir(), 'emitted-' + Date.now());`,
    ),
    'lib/a.js': lines(pushes('a'), 'function never() {', '  return 0;', '}'),
    'app/main.js': lines(pushes('app'), 'export function never() {', '  return 0;', '}'),
    'lib/z.js': pushes('z'),
    'lib/excluded.js': pushes('excluded'),
    'page/style.css': '#app { width: 31px }',
    'page/words.txt': 'plain words',
    'data/a b.note': 'noted',
    'data/node_modules/deep.txt': 'deep',
    'test/asset.txt': 'asset',
    'test/part.html': '<p id="part"></p>',
    'test/first.js': `import './imported'; ${pushes('first')}`,
    'test/imported.js': pushes('imported'),
    'test/modern.js': 'window.modern = typeof import.meta.url;',
    'test/plain.spec.js': `beforeEach(function () { window.current = this.currentTest.title; });
      window.same = (actual, expected) => {
        if (JSON.stringify(actual) !== JSON.stringify(expected)) throw new Error(JSON.stringify(actual));
      };
      it('is plain', () => same(typeof require, 'undefined'));`,
    'test/bundled.spec.js': `const text = async (url) => (await fetch(url)).text();
      document.cookie = 'mine=1';
      __karma__.loaded = () => setTimeout(() => { window.waited = true; __karma__.start(); }, 20);
      it('order', () => same(seen, ['plugin', 'z', 'remote', 'imported', 'first', 'outside', 'a', 'app']));
      it('address', () => same([location.hostname, location.pathname], ['localhost', '/context.html']));
      it('root hook', () => same(current, 'root hook'));
      it('settings', function () {
        same([this.timeout(), __karma__.config.args, innerWidth, process.env.NODE_ENV, __env__, waited], [4321, ['one'], 1100, 'development', { FLAVOUR: 'mint' }, true]);
      });
      it('page', () => same([app.offsetWidth, part.tagName, document.documentElement.lang, wrapped, modern], [31, 'P', 'nb', 'plain words', 'string']));
      it('files', async () => {
        const outside = Object.keys(__karma__.files).find((url) => url.endsWith('/outside.js'));
        same([outside.startsWith('/absolute/'), (await text(outside)).includes('outside')], [true, true]);
        const { headers } = await fetch('base/data/a%20b.note?v=1');
        same([headers.get('content-type'), headers.get('x-mark'), (await fetch('/base/data/none')).status], ['text/x-note', 'yes', 404]);
      });
      it('assets', async () => same([await text(new URL('./asset.txt', import.meta.url)), await text('/emitted/asset.txt'), await text('/base/data/node_modules/deep.txt')], ['asset', 'asset', 'deep']));
      it('proxies', async () => same([await text('/short/a b.note?v=1'), await text('/api/x?y'), (await fetch('/tea')).status], ['noted', 'api /v1/x?y mine=1', 418]));`,
  });
  const { report, stderr } = await project.run(['config/karma.conf.js'], { FLAVOUR: 'mint' });

  expect(failures(report)).toEqual([]);
  expect(report.summary).toEqual({ passed: 9, failed: 0, skipped: 0 });
  expect(project.missedLines('lib/a.js')).toEqual([3]);
  expect(project.missedLines('app/main.js')).toEqual([3]);
  expect(project.coverage('lib/z.js')).toBeUndefined();
  expect(stderr).toContain('ignored: logLevel, client.mocha.reporter, browsers (Far).');
});

test('an ES module config runs QUnit, which the suite starts itself, with a fixture', async () => {
  const project = createProject({
    'karma.conf.mjs': `import plugin from 'karma-qunit';
      import { constants } from 'karma';
      export default async (config) => {
        await null;
        config.set({ frameworks: ['qunit'], plugins: [plugin], logLevel: constants.LOG_INFO, files: ['checks.js'], client: { qunit: { autostart: false } } });
      };`,
    'checks.js': `setTimeout(() => {
      QUnit.test('fills', (assert) => assert.ok((document.getElementById('qunit-fixture').innerHTML = 'x')));
      QUnit.test('is reset', (assert) => assert.equal(document.getElementById('qunit-fixture').innerHTML, ''));
      QUnit.start();
    }, 20);`,
  });
  const { report } = await project.run();

  expect(failures(report)).toEqual([]);
  expect(report.summary).toEqual({ passed: 2, failed: 0, skipped: 0 });
});

test('with webpack 4 each file is a bundle of its own, and Mocha takes its options from a file', async () => {
  const spec = (name) => `import { next } from './counter';
    const first = next();
    test('${name}', () => {
      if (first !== 1 || process.env.NODE_ENV !== 'production') throw new Error(first + process.env.NODE_ENV);
    });`;
  const project = createProject({
    'node_modules/.keep': '',
    'karma.conf.js': karmaConfig(`frameworks: ['mocha'],
      files: ['test/*.spec.js', 'test/start.js'],
      preprocessors: { 'test/*.spec.js': 'webpack' },
      client: { mocha: { opts: true, delay: true } }`),
    'test/mocha.opts': '--recursive\n--ui tdd',
    'test/counter.js': 'let count = 0; export const next = () => ++count;',
    'test/a.spec.js': spec('a'),
    'test/b.spec.js': spec('b'),
    'test/start.js': `setTimeout(() => { test('late', () => { Promise.reject(new Error('unheard')); }); run(); }, 20);`,
  });
  symlinkSync(join(REPO, 'node_modules/webpack4'), join(project.dir, 'node_modules/webpack'), 'junction');
  const { report } = await project.run();

  expect(failures(report)).toEqual([]);
  expect(report.summary).toEqual({ passed: 3, failed: 0, skipped: 0 });
});

test('watch follows sources, entries that only set globals, fixtures and new spec files', async () => {
  const project = createProject({
    'karma.conf.ts': `import launcher from 'karma-chrome-launcher';
      export default (config: { set(settings: object): void }) => config.set({
        frameworks: ['jasmine'],
        plugins: [launcher],
        files: ['test/globals.js', 'test/*.spec.js', { pattern: '{src,data}/*', included: false }],
        preprocessors: { 'test/*.js': ['webpack'] },
      });`,
    'src/size.js': 'export const size = () => 1;',
    'test/globals.js': 'window.colour = "red";',
    'test/size.spec.js': `import { size } from '../src/size'; it('size', () => expect(size()).toBe(1));`,
    'test/colour.spec.js': `it('colour', () => expect(colour).toBe('red'));`,
    'test/data.spec.js': `it('data', async () => expect((await fetch('/base/data/late.txt')).status).toBe(404));`,
  });
  const watch = project.watch();
  const failedAfter = async (files) => {
    project.write(files);
    const { tests, report } = await watch.settled();
    return [
      report.summary.failed,
      [...new Set(tests.filter(({ status }) => status === 'failed').map(({ name }) => name[0]))],
    ];
  };

  expect((await watch.settled()).report.summary).toEqual({ passed: 3, failed: 0, skipped: 0 });
  expect(await failedAfter({ 'src/size.js': 'export const size = () => 2;' })).toEqual([1, ['size']]);
  expect(await failedAfter({ 'test/globals.js': 'window.colour = "blue";' })).toEqual([
    2,
    expect.arrayContaining(['colour']),
  ]);
  expect(await failedAfter({ 'data/late.txt': 'here' })).toEqual([3, expect.arrayContaining(['data'])]);
  expect(await failedAfter({ 'test/new.spec.js': `import '../src/size'; it('new', () => fail());` })).toEqual(
    [4, expect.arrayContaining(['new'])],
  );
  expect(project.coverage('src/size.js')).toBeDefined();
});

test('a missing plugin is named, and nothing is tried', async () => {
  const project = createProject({
    'karma.conf.js': karmaConfig(`frameworks: ['mocha', 'fixture'], files: ['a.js']`),
  });
  const { exit, stderr } = await project.run();

  expect(exit).toBe(2);
  expect(stderr).toMatch(/karma\.conf\.js: no plugin provides the framework "fixture"\. Install/);
  expect(stderr).not.toMatch(/karma\.conf\.js: karma\.conf\.js|\n\s+at /);
});
