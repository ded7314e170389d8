import { canShow } from '../sites/shown-values.js';
import type { ShownValue } from '../sites/sites.js';
import { isOperand } from '../syntax/operands.js';
import type { Spot } from '../syntax/tree.js';
import type { CodeIndex } from './code-index.js';

const VALUE_HOLDERS = new Set(['ExpressionStatement', 'ReturnStatement', 'VariableDeclarator']);

/** Finds the compiled form of each expression: the largest one that comes from nothing but it. */
export function matchShown(values: ShownValue[], { tree, origins }: CodeIndex): ShownValue[] {
  return values.flatMap(({ spot: { start, end }, line }) => {
    const isInside = (origin: number | undefined): boolean =>
      origin !== undefined && origin >= start && origin <= end;
    let best: { spot: Spot; reach: number } | undefined;
    for (const spot of tree.spots) {
      if (!canShow(spot) || !isInside(origins.at(spot.start))) continue;
      const pieces = origins.within(spot);
      const reach = new Set(pieces).size;
      if (pieces.every(isInside) && reach > (best?.reach ?? 0)) best = { spot, reach };
    }
    return best ? [{ spot: best.spot, line }] : [];
  });
}

/** In a language that we cannot parse, a line that ends with `//?` shows the first value that starts on it. */
export function traceShown(index: CodeIndex): ShownValue[] {
  const { source } = index.origins;
  return [...source.text.matchAll(/\/\/\?[ \t]*$/gm)].flatMap(({ index: offset }) => {
    const spot = index.steps
      .all(index.lineAround(offset))
      .find((step) => isOperand(step) && VALUE_HOLDERS.has(step.parent.node.type));
    return spot ? [{ spot, line: source.lineOf(offset) }] : [];
  });
}
