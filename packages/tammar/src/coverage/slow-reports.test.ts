import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { chooseHtmlFolder } from './html-folder.js';
import { writeSlowReports } from './slow-reports.js';

function createProject(files = {}) {
  const projectDir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tammar-html-')));
  onTestFinished(() => fs.rmSync(projectDir, { recursive: true }));
  const sources = { 'src/a #1.js': 'one("<b>");', 'lib/b.js': 'two();' };
  for (const [path, text] of Object.entries({ ...sources, ...files })) {
    fs.mkdirSync(dirname(join(projectDir, path)), { recursive: true });
    fs.writeFileSync(join(projectDir, path), text);
  }
  const statementMap = { 0: { start: { line: 1, column: 0 }, end: { line: 1, column: 5 } } };
  return {
    at: (path) => join(projectDir, path),
    read: (path) => fs.readFileSync(join(projectDir, path), 'utf8'),
    write(folder, hits = 1) {
      const entries = Object.keys(sources)
        .map((file) => join(projectDir, file))
        .map((path) => [
          path,
          { path, statementMap, s: { 0: hits }, fnMap: {}, f: {}, branchMap: {}, b: {} },
        ]);
      const dir = join(projectDir, folder);
      writeSlowReports({
        dir,
        htmlDir: chooseHtmlFolder(dir, []),
        projectDir,
        json: JSON.stringify(Object.fromEntries(entries)),
      });
    },
  };
}

it('writes lcov and linked pages, and replaces them when counts change', () => {
  const { write, read } = createProject();
  write('coverage');
  write('coverage', 7);
  expect(read('coverage/lcov.info')).toMatch(/SF:lib.b\.js[^]*DA:1,7/);
  expect(read('coverage/src/index.html')).toContain('href="a%20%231.js.html"');
  expect(read('coverage/src/a #1.js.html')).toMatch(/7x[^]*one\("&lt;b&gt;"\)/);
});

it('renders a page again only when its counts or its source changed', () => {
  const { write, read, at } = createProject();
  write('coverage');
  fs.appendFileSync(at('coverage/lib/b.js.html'), 'kept');
  write('coverage');
  expect(read('coverage/lib/b.js.html')).toMatch(/kept$/);
  fs.appendFileSync(at('lib/b.js'), ' // edited');
  write('coverage');
  expect(read('coverage/lib/b.js.html')).toContain('// edited');
});

it("keeps its pages out of the project's own folders", () => {
  const { write, read, at } = createProject();
  write('.');
  expect(fs.readdirSync(at('.')).sort()).toEqual(['coverage-html', 'lcov.info', 'lib', 'src']);
  expect(fs.readdirSync(at('lib'))).toEqual(['b.js']);
  expect(read('coverage-html/index.html')).toContain('All files');
});

it("steps aside for another's index.html", () => {
  const { write, read } = createProject({
    'site/index.html': 'mine',
    'site/coverage-html/index.html': 'mine',
  });
  write('site');
  expect([read('site/index.html'), read('site/coverage-html/index.html')]).toEqual(['mine', 'mine']);
  expect(read('site/coverage-html-2/index.html')).toContain('All files');
});

it('overwrites no other file, and follows no link out of the folder', () => {
  const { write, read, at } = createProject();
  write('out');
  for (const name of ['base.css', 'favicon.png']) fs.writeFileSync(at(`out/${name}`), 'mine');
  fs.rmSync(at('out/lib'), { recursive: true });
  fs.symlinkSync(at('lib'), at('out/lib'), 'junction');
  write('out', 2);
  expect(read('out/src/a #1.js.html')).toContain('2x');
  expect([read('out/base.css'), read('out/favicon.png')]).toEqual(['mine', 'mine']);
  expect(fs.readdirSync(at('lib'))).toEqual(['b.js']);
});
