import type { Spot } from '../syntax/tree.js';

const COUNTER = /cov_\w+(?:\(\);|(?:\(\))?\.[sfb]\[)/y;

/** Is this a statement that istanbul added, in code that it has instrumented before us? */
export function isIstanbulCounter({ node, start }: Spot, code: string): boolean {
  COUNTER.lastIndex = start;
  return node.type === 'ExpressionStatement' && COUNTER.test(code);
}
