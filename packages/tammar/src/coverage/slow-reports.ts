import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { createCoverageMap, type CoverageMap } from 'istanbul-lib-coverage';
import { createContext, type Context, type ReportNode, type Visitor } from 'istanbul-lib-report';
import { create } from 'istanbul-reports';
import { replaceFile, writing } from '../output/files.js';
import { readSource } from '../output/read-source.js';
import { writeOwnFile } from './html-folder.js';
import { FLAG, LCOV_FILE, type CoverageFolders } from './layout.js';
import { linkMapper } from './links.js';

export interface Job extends CoverageFolders {
  projectDir: string;
  /** The text of `coverage-final.json`. */
  json: string;
}

type Save = (path: string, content: string | Buffer) => void;

/** Writes lcov and HTML. From one job to the next it renders only the pages that changed. */
export class SlowReports {
  private pages = new Map<string, string>();

  write({ dir, htmlDir, projectDir, json }: Job): void {
    const map = createCoverageMap(JSON.parse(json));
    writing(dir, FLAG, () => {
      const lcov = create('lcovonly', { file: LCOV_FILE, projectRoot: projectDir });
      lcov.execute(contextFor(map, (path, content) => replaceFile(join(dir, path), content)));
      this.writeHtml(map, htmlDir);
    });
  }

  private writeHtml(map: CoverageMap, folder: string): void {
    const context = contextFor(map, (path, content) => writeOwnFile(folder, path, content));
    const report = create('html', { linkMapper }) as ReturnType<typeof create> & Visitor<ReportNode>;
    const render = report.onDetail.bind(report);
    const pages = new Map<string, string>();
    report.onDetail = (node, state) => {
      const coverage = node.getFileCoverage();
      const page = join(folder, linkMapper.getPath(node));
      const hash = createHash('sha1').update(JSON.stringify(coverage) + context.getSource(coverage.path));
      pages.set(page, hash.digest('base64'));
      if (pages.get(page) !== this.pages.get(page) || !fs.existsSync(page)) render(node, state);
    };
    report.execute(context);
    this.pages = pages;
  }
}

/** Istanbul's own writer overwrites whatever it finds, so each file goes through `save` instead. */
function contextFor(coverageMap: CoverageMap, save: Save): Context {
  const context = createContext({ coverageMap, sourceFinder: (path) => readSource(path) ?? '' });
  const writer = {
    writerForDir: () => writer,
    copyFile: (source: string, path: string) => save(path, fs.readFileSync(source)),
    writeFile(path: string) {
      let text = '';
      return {
        write: (part: string) => (text += part),
        println: (line: string) => (text += `${line}\n`),
        close: () => save(path, text),
      };
    },
  };
  return Object.defineProperty(context, 'writer', { value: writer });
}
