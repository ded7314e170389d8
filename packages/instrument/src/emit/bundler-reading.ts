import type { Node } from '@babel/types';
import type { Spot } from '../syntax/tree.js';

/** Expressions that a bundler can work out at build time, if it can work out their parts. */
const FOLDABLE =
  /^(?:\w+Literal|Identifier|MetaProperty|(?:Binary|Conditional|Logical|Unary|\w*Member)Expression)$/;

export function mayBeConstant({ node }: Spot): boolean {
  return FOLDABLE.test(node.type);
}

/** Does a bundler read this value to tell which branch is dead? */
export function decidesBranch(spot: Spot): boolean {
  const { key, parent } = spot;
  if (key === 'test')
    return parent.node.type === 'IfStatement' || parent.node.type === 'ConditionalExpression';
  if (key === 'left' && parent.node.type === 'LogicalExpression') return true;
  return passesValueUp(spot) && decidesBranch(parent);
}

/** The call, such as `require(...)`, for which a bundler reads this value as the name of a module. */
export function requestOf(spot: Spot): Spot | undefined {
  const { key, parent } = spot;
  if (key === 'arguments')
    return 'callee' in parent.node && asksForModule(parent.node.callee) ? parent : undefined;
  return passesValueUp(spot) || parent.node.type === 'ArrayExpression' ? requestOf(parent) : undefined;
}

function passesValueUp({ key, parent }: Spot): boolean {
  return (
    key !== 'test' &&
    /^(?:(?:Binary|Conditional|Logical|Unary)Expression|TemplateLiteral)$/.test(parent.node.type)
  );
}

function asksForModule(callee: Node): boolean {
  if (callee.type === 'MemberExpression')
    return callee.object.type === 'Identifier' && callee.object.name === 'require';
  return (
    callee.type === 'Import' || (callee.type === 'Identifier' && ['require', 'define'].includes(callee.name))
  );
}
