import type { ReportEvent } from '@tammar/core';
import { openDestination } from '../output/destination.js';
import { filePrinter, type Printer, type Screen } from '../output/screen.js';
import { activityReporter } from './activity.js';
import { jsonReporter } from './json.js';
import type { Reporter, Results } from './reporter.js';
import type { ReporterChoice, ReportingOptions } from './reporting.js';

interface Setting extends ReportingOptions {
  results: Results;
  screen: Screen;
  onError(error: Error): void;
}

/** The reporters that the options ask for, in the order in which they are called. Only those are loaded. */
export function createReporters(setting: Setting): Reporter[] {
  const { results, screen, coverageFolders, coverageTable, profile } = setting;
  const onScreen = setting.reporters.some(({ name, file }) => name === 'terminal' && !file);
  const reporters = [activityReporter(screen, { progress: onScreen || screen.live })];

  // Whoever reads a verdict may look at the files at once, so they come first.
  if (coverageFolders) {
    const { coverageFolderReporter } =
      require('../coverage/folder.js') as typeof import('../coverage/folder.js');
    reporters.push(coverageFolderReporter(coverageFolders, results, setting));
  }
  reporters.push(...setting.reporters.filter(({ file }) => file).map((choice) => chosen(choice, setting)));
  if (process.env.GITHUB_ACTIONS === 'true') {
    const { githubReporter } = require('./github.js') as typeof import('./github.js');
    const workspace = process.env.GITHUB_WORKSPACE ?? process.cwd();
    reporters.push(githubReporter((text) => screen.stream.write(text), results, workspace));
  }
  reporters.push(...setting.reporters.filter(({ file }) => !file).map((choice) => chosen(choice, setting)));
  if (!onScreen && (coverageTable || profile)) reporters.push(tablesReporter(setting));
  return reporters;
}

function chosen({ name, file }: ReporterChoice, setting: Setting): Reporter {
  const { results, screen, watching } = setting;
  const destination = openDestination(file);
  if (name === 'json') return jsonReporter(destination);
  if (name === 'junit') {
    return (require('./junit.js') as typeof import('./junit.js')).junitReporter(destination, results);
  }
  const { TerminalReporter } = require('./terminal/terminal.js') as typeof import('./terminal/terminal.js');
  const printer = file ? filePrinter(destination) : screen;
  return new TerminalReporter(printer, results, {
    watching,
    tables: (event) => tables(event, printer, setting),
  });
}

/** `--coverage` and `--profile` print their tables with any reporter. */
function tablesReporter(setting: Setting): Reporter {
  return {
    async onReport(event) {
      if (!event.report.settled) return;
      for (const lines of await tables(event, setting.screen, setting))
        setting.screen.print(`${lines.join('\n')}\n`);
    },
  };
}

async function tables(event: ReportEvent, printer: Printer, setting: Setting): Promise<string[][]> {
  const { coverageTable, profileTable } =
    require('./terminal/tables.js') as typeof import('./terminal/tables.js');
  return [
    ...(setting.coverageTable ? [coverageTable(await setting.results.coverageTotals(), printer)] : []),
    ...(setting.profile ? [profileTable(event, printer.colors)] : []),
  ];
}
