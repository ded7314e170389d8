import { resolve } from 'node:path';
import type { ReporterChoice, ReportingOptions } from '../reporters/reporting.js';
import type { FlagValues } from './flags.js';
import { badFlag } from './parse.js';
import { suggest } from './suggest.js';

const NAMES = ['terminal', 'json', 'junit'] as const;

/** Checks the flags that concern reporters, and gives them their names. */
export function reportingOptions(flags: FlagValues): ReportingOptions {
  const reporters = [...new Set(flags.reporter)].map(parseReporter);
  // Reports that all go to files would leave a person with nothing to read.
  if (reporters.every(({ file }) => file)) reporters.push({ name: 'terminal' });

  const taken = new Map<string | undefined, string>();
  for (const { name, file } of reporters) {
    if (name === 'terminal' && !file) continue;
    const other = taken.get(file);
    if (other) {
      throw badFlag(
        `The ${other} and ${name} reporters would both write to ${file ?? 'standard output'}. Give each its own: --reporter ${name}=FILE.`,
      );
    }
    taken.set(file, name);
  }
  const coverageDir = flags['coverage-dir'] && resolve(flags['coverage-dir']);
  return { reporters, coverageDir, coverageTable: flags.coverage, profile: flags.profile };
}

function parseReporter(text: string): ReporterChoice {
  const [, typed = '', file] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  const name = NAMES.find((each) => each === typed);
  if (!name) {
    throw badFlag(`There is no reporter "${typed}", only ${NAMES.join(', ')}.${suggest(typed, NAMES)}`);
  }
  if (file === '') throw badFlag(`--reporter ${text} names no file. Write --reporter ${name}=FILE.`);
  return { name, file: file && resolve(file) };
}
