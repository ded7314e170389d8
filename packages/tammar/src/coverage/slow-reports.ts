import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { createCoverageMap, type CoverageMap, type CoverageMapData } from 'istanbul-lib-coverage';
import { createContext, type Context, type ReportNode, type Visitor } from 'istanbul-lib-report';
import { create } from 'istanbul-reports';
import { replaceFile, writing } from '../output/files.js';
import { readSource } from '../output/read-source.js';
import { hasVersion, writeOwnFile } from './html-folder.js';
import { FLAG, LCOV_FILE, type CoverageFolders } from './layout.js';
import { linkMapper } from './links.js';

export interface Job extends CoverageFolders {
  projectDir: string;
  /** The text of `coverage-final.json`. */
  json: string;
}

type Save = (path: string, content: string | Buffer) => void;

/** Writes lcov and HTML. A source's page is rendered only if what it shows has changed. */
export function writeSlowReports({ dir, htmlDir, projectDir, json }: Job): void {
  const map = createCoverageMap(JSON.parse(json) as CoverageMapData);
  writing(dir, FLAG, () => {
    const lcov = create('lcovonly', { file: LCOV_FILE, projectRoot: projectDir });
    lcov.execute(contextFor(map, (name, content) => replaceFile(join(dir, name), content)));
    writeHtml(map, htmlDir);
  });
}

function writeHtml(map: CoverageMap, folder: string): void {
  const versions = new Map<string, string>();
  const context = contextFor(map, (name, content) => writeOwnFile(folder, name, content, versions.get(name)));
  const report = create('html', { linkMapper }) as ReturnType<typeof create> & Visitor<ReportNode>;
  const render = report.onDetail.bind(report);
  report.onDetail = (node, state) => {
    const coverage = node.getFileCoverage();
    const name = linkMapper.getPath(node);
    const shown = JSON.stringify(coverage) + context.getSource(coverage.path);
    const version = createHash('sha1').update(shown).digest('hex');
    versions.set(name, version);
    if (!hasVersion(join(folder, name), version)) render(node, state);
  };
  report.execute(context);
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
