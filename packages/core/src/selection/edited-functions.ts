import type { CoverageUnit, Range } from '@tammar/instrument';
import type * as Diff from 'diff';
import { compare, contains } from '../results/ranges.js';

/** Beyond this many changed words, the edit is taken as one stretch. */
const MOST_EDITS = 200;

/** The stretches of `before` that an edit replaced, as offsets. An insertion is an empty one. */
function editedSpans(before: string, after: string): [start: number, end: number][] {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [removed, added] = [
    before.slice(start, before.length - tail),
    after.slice(start, after.length - tail),
  ];
  const whole: [number, number][] = [[start, start + removed.length]];
  if (!added || !/[\n{}]|=>/.test(removed)) return whole;

  const { diffWordsWithSpace } = require('diff') as typeof Diff;
  const spans: [number, number][] = [];
  let at = start;
  for (const part of diffWordsWithSpace(removed, added, { maxEditLength: MOST_EDITS }) ?? []) {
    const end = part.added ? at : at + part.value.length;
    if (part.added || part.removed) spans.push([at, end]);
    at = end;
  }
  return spans.length ? spans : whole;
}

function positionAt(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return [lines.length, lines.at(-1)?.length ?? 0];
}

/** The counters of the functions in `before` that an edit changed. A change inside an inner function is that one's alone. */
export function editedFunctions(unit: CoverageUnit, before: string, after: string): Set<number> {
  const edited = new Set<number>();
  if (before === after) return edited;
  for (const [start, end] of editedSpans(before, after)) {
    const span: Range = [...positionAt(before, start), ...positionAt(before, end)];
    let innermost: { range: Range; counter: number } | undefined;
    unit.functions.forEach(({ range }, index) => {
      const counter = unit.statements.length + index;
      const startsBefore = compare(range[0], range[1], span[2], span[3]) < 0;
      const fromEnd = compare(span[0], span[1], range[2], range[3]);
      // Text typed right after an arrow function's expression extends it; after a closing brace it does not.
      const extendsIt = fromEnd === 0 && start === end && !/[}\s]/.test(before[start - 1] ?? '');
      if (!startsBefore || (fromEnd >= 0 && !extendsIt)) return;
      if (!contains(range, span)) edited.add(counter);
      else if (!innermost || contains(innermost.range, range)) innermost = { range, counter };
    });
    if (innermost) edited.add(innermost.counter);
  }
  return edited;
}
