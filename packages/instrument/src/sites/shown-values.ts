import type { Lines } from '../syntax/lines.js';
import { isOperand } from '../syntax/operands.js';
import { isExpression } from '../syntax/tree.js';
import type { Spot, Tree } from '../syntax/tree.js';
import type { ShownValue } from './sites.js';

/** The expressions that are followed by `//?`. Where several end there, it is the largest. */
export function shownValues({ spots, comments }: Tree, lines: Lines): ShownValue[] {
  return comments.flatMap(({ type, value, start }) => {
    if (type !== 'CommentLine' || !value.startsWith('?')) return [];
    const line = lines.lineOf(start!);
    const lineStart = lines.offsetOf(line, 0);
    // An expression's own span leaves out its parentheses, so it may end anywhere in the closing punctuation.
    const earliestEnd = lineStart + lines.text.slice(lineStart, start).replace(/[\s);,]*\{?\s*$/, '').length;
    const spot = spots.find(
      (each) => each.end >= earliestEnd && each.end > lineStart && each.end <= start! && canShow(each),
    );
    return spot ? [{ spot, line }] : [];
  });
}

export function canShow(spot: Spot): boolean {
  if (spot.key !== 'object') return isOperand(spot);
  // A link in a chain of calls, unless parentheses around it would end an optional chain.
  return isExpression(spot) && spot.node.type !== 'Super' && !spot.node.type.startsWith('Optional');
}
