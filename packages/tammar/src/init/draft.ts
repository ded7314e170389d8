import { posix } from 'node:path';
import type { FrameworkName } from '@tammar/core';
import { count } from '../reporters/wording.js';
import { findSources } from './sources.js';
import {
  detectFramework,
  extensionsOf,
  findSetupFiles,
  findSpecs,
  SCRIPT,
  specPatterns,
  TEST_FOLDER,
} from './specs.js';
import type { Survey } from './survey.js';
import { findWebpackConfig, makeWebpackOptions } from './webpack.js';

/** A config, and what a person should know of how it was chosen. */
export interface Draft {
  text: string;
  findings: string[];
  warnings: string[];
}

/** What was found, whatever is to run it. */
interface Suite {
  survey: Survey;
  sources: string[];
  patterns: string[];
  setupFiles: string[];
  framework: FrameworkName;
  specText: string;
  /** The sources, specs and helpers. */
  code: string[];
}

/** `entries` are the config's properties, as source text. */
interface Setting {
  entries: string[];
  finding: string;
}

const KARMA_CONFIG = /^([^/]+\/){0,2}karma[\w.-]*\.[cm]?js$/;
const USES_MODULES = /^\s*(import|export)\b|\brequire\b\s*[('"]/m;
const NEEDS_NODE = /['"](node:(?!assert)\w+|fs|os|net|child_process)(\/promises)?['"]/;
const NEEDS_PAGE = /\b(document|window)\./;

export function draftConfig(survey: Survey): Draft {
  const karma = findKarmaConfig(survey);
  if (karma) {
    const text = `${exporting(survey)} {\n  extends: ${quote(`./${karma}`)},\n};\n`;
    return { text, findings: [`The settings come from ${karma}, which stays as it is.`], warnings: [] };
  }

  const specs = findSpecs(survey);
  const suite = describeSuite(survey, specs);
  const { entries, finding } = chooseSetting(suite);
  const body = entries.map((entry) => `  ${entry.replaceAll('\n', '\n  ')},\n`).join('');
  const parameter = body.includes('wallaby.') ? 'wallaby' : '';
  const warnings = [
    !specs.length &&
      `No spec file was found. Write one that matches ${suite.patterns.join()}, or change "tests".`,
    /\bjest\.\w+\(|['"](vitest|@jest\/globals|ava)['"]/.test(suite.specText) &&
      'Some specs use Jest, Vitest or AVA. tammar runs Jasmine, Mocha and QUnit, so those need rewriting.',
  ];
  return {
    text: `/** @type {import('tammar').ConfigFunction} */\n${exporting(survey)} (${parameter}) => ({\n${body}});\n`,
    findings: [`${count(specs.length, 'spec file')}, for ${suite.framework}.`, finding],
    warnings: warnings.filter((warning) => warning !== false),
  };
}

function findKarmaConfig({ files, read }: Survey): string | undefined {
  const configs = files.filter((file) => KARMA_CONFIG.test(file) && !/^(examples?|packages)\//.test(file));
  const callsSet = (file: string): boolean => /\.set\s*\(/.test(read(file));
  return (
    configs.find((file) => /(^|\/)karma\.conf(ig)?\.\w+$/.test(file)) ??
    configs.find((file) => /unit|test|local|dev/.test(posix.basename(file)) && callsSet(file)) ??
    configs.find(callsSet)
  );
}

function describeSuite(survey: Survey, specs: string[]): Suite {
  const sources = findSources(survey, specs);
  const setupFiles = findSetupFiles(survey, specs);
  const code = survey.files.filter(
    (file) => TEST_FOLDER.test(file.split('/')[0]!) || sources.some((source) => file.startsWith(source)),
  );
  const specText = [...specs, ...setupFiles].map(survey.read).join('\n');
  const patterns = specs.length
    ? specPatterns(specs)
    : [`test/**/*.spec.${extensionsOf(code.filter((file) => SCRIPT.test(file)))}`];
  const framework = detectFramework(specText, survey);
  return { survey, sources, patterns, setupFiles, framework, specText, code: [...code, ...specs] };
}

function chooseSetting(suite: Suite): Setting {
  const { survey, specText } = suite;
  const config = findWebpackConfig(survey);
  if (config && !/\btarget:\s*['"]node/.test(survey.read(config))) return bundled(suite, config);
  if (specText && !USES_MODULES.test(specText)) return scripts(suite);
  const forBrowser =
    survey.declares('webpack') || NEEDS_PAGE.test(specText) || /^\s*import\b/m.test(specText);
  const needsNode = config || NEEDS_NODE.test(specText) || /['"](node:)?(assert|path)\b/.test(specText);
  return survey.has('webpack') && forBrowser && !needsNode ? bundled(suite) : node(suite);
}

function bundled(
  { survey, sources, patterns, setupFiles, framework, code }: Suite,
  config?: string,
): Setting {
  const made = makeWebpackOptions(survey, new Set(code.map((file) => posix.extname(file).slice(1))));
  const settings = setupFiles.length ? `, { setupFiles: ${list(setupFiles.map(quote))} }` : '';
  const unloaded = (pattern: string): string => `{ pattern: ${quote(pattern)}, load: false }`;
  return {
    entries: [
      `files: ${list(sources.map(globOf).map(unloaded))}`,
      `tests: ${list(patterns.map(unloaded))}`,
      `testFramework: '${framework}'`,
      ...compilersFor(config ? [] : made.unloaded),
      `postprocessor: wallaby.postprocessors.webpack(${config ? quote(`./${config}`) : made.options}${settings})`,
      'setup() {\n  window.__moduleBundler.loadTests();\n}',
    ],
    finding: `They are built by webpack${config ? ` with ${config}` : ''}, and run in a browser.`,
  };
}

function scripts({ sources, patterns, setupFiles, framework, code }: Suite): Setting {
  const extensions = extensionsOf(code.filter((file) => SCRIPT.test(file)));
  const globs = sources.map((source) => (source.endsWith('/') ? `${source}**/*.${extensions}` : source));
  return {
    entries: [
      `files: ${list([...globs, ...setupFiles].map(quote))}`,
      `tests: ${list(patterns.map(quote))}`,
      `testFramework: '${framework}'`,
    ],
    finding: 'They run in a browser, after the scripts in "files". List first those that others need.',
  };
}

function node({ sources, patterns, setupFiles, framework, code }: Suite): Setting {
  const testFolders = [...new Set(code.map((file) => file.split('/')[0]!))].filter((top) =>
    TEST_FOLDER.test(top),
  );
  const helpers = testFolders.map((folder) => `${folder}/**/*`);
  const loads = setupFiles.map((file) => `  require(${quote(`./${file}`)});\n`).join('');
  return {
    entries: [
      `files: ${list([...sources.map(globOf), ...helpers].map(quote))}`,
      `tests: ${list(patterns.map(quote))}`,
      ...(helpers.length ? [`filesWithNoCoverageCalculated: ${list(helpers.map(quote))}`] : []),
      `testFramework: '${framework}'`,
      "env: { type: 'node' }",
      ...compilersFor(code.some((file) => file.endsWith('.jsx')) ? ['jsx'] : []),
      ...(loads ? [`setup() {\n${loads}}`] : []),
    ],
    finding: 'They run in node.',
  };
}

function compilersFor(extensions: string[]): string[] {
  const entries = [
    extensions.some((each) => each.includes('ts')) && "'**/*.{ts,tsx}': wallaby.compilers.typeScript()",
    extensions.includes('coffee') && "'**/*.coffee': wallaby.compilers.coffeeScript()",
    extensions.includes('jsx') && "'**/*.jsx': wallaby.compilers.babel()",
  ].filter(Boolean);
  return entries.length ? [`compilers: { ${entries.join(', ')} }`] : [];
}

function exporting({ isModule }: Survey): string {
  return isModule ? 'export default' : 'module.exports =';
}

function globOf(source: string): string {
  return source.endsWith('/') ? `${source}**/*` : source;
}

function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}

function list(items: string[]): string {
  const line = `[${items.join(', ')}]`;
  return line.length <= 80 ? line : `[\n${items.map((item) => `  ${item},\n`).join('')}]`;
}
