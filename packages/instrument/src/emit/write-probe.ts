import type { Probe } from '../sites/sites.js';
import { COMPUTED, inferredName, leadsParent } from '../syntax/operands.js';
import { childOf, isExpression, isStatement } from '../syntax/tree.js';
import type { Spot } from '../syntax/tree.js';
import { decidesBranch, mayBeConstant, requestOf } from './bundler-reading.js';
import type { Splicer } from './splicer.js';

/** Makes the expression `hit` run at the probe's moment. */
export function writeProbe(splicer: Splicer, { when, spot }: Probe, hit: string): void {
  if (when === 'skipped') splicer.addElse(spot, hit);
  else writeBefore(splicer, when === 'called' ? childOf(spot, 'body')! : spot, hit);
}

function writeBefore(splicer: Splicer, target: Spot, hit: string): void {
  if (/^(?:BlockStatement|Program|SwitchCase)$/.test(target.node.type))
    return splicer.inside(target, `${hit};`);

  const spot = outermostAtSameMoment(target);
  if (isStatement(spot)) return splicer.before(spot, `${hit};`);

  const request = requestOf(spot);
  if (request && mayBeConstant(spot)) return writeBefore(splicer, request, hit);

  if (inferredName(spot) === COMPUTED) {
    // No wrapper can pass on a computed name, so the hit moves to the key.
    return writeBefore(splicer, childOf(spot.parent, 'key')!, hit);
  }
  if (mayBeConstant(spot) && decidesBranch(spot) && writeFoldable(splicer, spot, hit)) return;
  splicer.wrap(spot, `(${hit},`, ')');
}

/** The further out a hit goes, the less it hides from bundlers and from name inference. */
function outermostAtSameMoment(target: Spot): Spot {
  let outermost = target;
  for (let spot = target; leadsParent(spot); spot = spot.parent) {
    const { parent } = spot;
    const isLoopHead = parent.key === 'init' || parent.key === 'left';
    if (isExpression(parent) || (isStatement(parent) && !isLoopHead)) outermost = parent;
  }
  return outermost;
}

/**
 * Webpack cannot tell that `a && (hit, DEBUG)` is false, and would bundle the dead code behind it. It does know
 * that an array is truthy, so the hit goes in one, as an operand that changes nothing: `a && [hit] && DEBUG`.
 */
function writeFoldable(splicer: Splicer, spot: Spot, hit: string): boolean {
  const { parent } = spot;
  const truthy = `[${hit}]`;
  // Webpack 4 cannot work out `![hit]`, and would cut the hit out of `[hit] && false`.
  const falsy = `typeof${truthy}=="string"`;
  if (parent.node.type === 'LogicalExpression') {
    const { operator } = parent.node;
    const neutral = { '&&': truthy, '||': falsy, '??': `(${truthy}&&null)` }[operator];
    splicer.open(
      parent,
      (spot.node.extra?.parenStart as number | undefined) ?? spot.start,
      neutral + operator,
    );
    return true;
  }
  if (parent.node.type === 'ConditionalExpression') {
    splicer.wrap(
      childOf(parent, 'test')!,
      '((',
      spot.key === 'consequent' ? `)&&${truthy})` : `)||${falsy})`,
    );
    return true;
  }
  return false;
}
