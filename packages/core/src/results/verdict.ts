import type { ResolvedConfig } from '../config/config.js';
import type { Problem, Report } from '../contracts/report.js';
import { PAGE } from '../contracts/runner.js';
import type { CoverageMetric, CoverageTotals } from '../contracts/session.js';
import type { SpecRecord } from './results.js';
import { tally } from './tally.js';

export interface Rules {
  strict?: boolean;
  forbidOnly?: boolean;
  thresholds: ResolvedConfig['coverageThresholds'];
}

export interface Standing {
  records: SpecRecord[];
  /** Of the build. */
  errors: Problem[];
  warnings: Problem[];
  /** What to say when there is no test; none where that is no fault, as in one shard of several. */
  noTests: string | undefined;
  totals(): CoverageTotals[];
}

const identity = ({ message, file, line, column }: Problem): string => `${file}:${line}:${column} ${message}`;

/** Judges the project as it stands. */
export function judge(
  standing: Standing,
  rules: Rules,
): Pick<Report, 'ok' | 'summary' | 'errors' | 'warnings'> {
  const { failing, ...summary } = tally(standing.records);
  const errors = new Map(standing.errors.map((error) => [identity(error), { ...error }]));
  const reached = new Set(failing.flatMap((test) => test.errors.map(identity)));
  for (const { spec, errors: own, focus } of standing.records) {
    if (own.length === 0 && focus.length === 0) continue;
    const forbidden = rules.forbidOnly ? focus.map((place) => focusProblem({ file: spec, ...place })) : [];
    for (const error of [...own, ...forbidden]) {
      const known = errors.get(identity(error)) ?? { ...error, specs: undefined };
      errors.set(identity(error), known);
      const isPages = spec === PAGE || error.specs?.length === 0;
      if (!isPages && known.specs?.at(-1) !== spec) (known.specs ??= []).push(spec);
    }
  }

  const unreached = new Map(standing.warnings.map((warning) => [identity(warning), warning]));
  const warnings = [...unreached]
    .filter(([key]) => !errors.has(key) && !reached.has(key))
    .map(([, warning]) => warning);
  const all = [...errors.values(), ...(rules.strict ? warnings : [])];
  if (!all.length && standing.noTests && !(summary.passed + summary.failed + summary.skipped)) {
    all.push({ message: standing.noTests });
  }
  if (Object.keys(rules.thresholds).length)
    all.push(...missedThresholds(standing.totals(), rules.thresholds));
  return { ok: !summary.failed && !all.length, summary, errors: all, warnings: rules.strict ? [] : warnings };
}

function focusProblem(place: Omit<Problem, 'message'>): Problem {
  return {
    ...place,
    message: `${place.file} focuses tests with .only, fit or fdescribe, and --forbid-only is set. Remove the focus.`,
  };
}

function missedThresholds(files: CoverageTotals[], thresholds: Rules['thresholds']): Problem[] {
  return (Object.entries(thresholds) as [CoverageMetric, number][]).flatMap(([metric, wanted]) => {
    const sum = (part: 'covered' | 'total'): number =>
      files.reduce((all, file) => all + file[metric][part], 0);
    const [covered, total] = [sum('covered'), sum('total')];
    if (covered * 100 >= wanted * total) return [];
    const percent = Math.floor((covered / total) * 10_000) / 100;
    return {
      message: `Coverage of ${metric} is ${percent}% (${covered} of ${total}), below the ${wanted}% that coverageThresholds.${metric} asks for. Add tests, or lower it.`,
    };
  });
}
