import type { Site, Span } from '../sites/sites.js';
import type { Spot } from '../syntax/tree.js';
import type { Range } from '../unit.js';
import type { CodeIndex } from './code-index.js';

/** Gives each of a compiler's ranges a probe, however little its map says. */
export function placeRanges(ranges: readonly Range[], index: CodeIndex): Site[] {
  const { source } = index.origins;
  const spans = ranges.map(([line, column, endLine, endColumn]) => ({
    start: source.offsetOf(line, column),
    end: source.offsetOf(endLine, endColumn),
  }));
  const entries = new Map(
    spans
      .toSorted((a, b) => a.start - b.start)
      .map((span) => [span, index.entryOf(span) ?? index.sameTextOnLine(span)]),
  );

  /** A range that no code maps to is counted with its line, or else with the range around it, or the file. */
  const standIn = ({ start, end }: Span): Spot =>
    index.steps.first(index.lineAround(start)) ??
    [...entries].findLast(([other, entry]) => entry && other.start <= start && other.end >= end)?.[1] ??
    index.tree.program;

  return spans.map((span) => ({
    ...span,
    probe: { when: 'reached', spot: entries.get(span) ?? standIn(span) },
  }));
}
