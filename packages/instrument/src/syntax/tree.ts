import { FLIPPED_ALIAS_KEYS, VISITOR_KEYS } from '@babel/types';
import type { Comment, File, Node } from '@babel/types';

/** A node, with its place in the tree. */
export interface Spot {
  readonly node: Node;
  readonly start: number;
  readonly end: number;
  /** The program is its own parent. */
  readonly parent: Spot;
  /** The property of the parent's node that holds this one. */
  readonly key: string;
  readonly depth: number;
  readonly children: Spot[];
}

export interface Tree {
  program: Spot;
  /** Parents come before their children. */
  spots: Spot[];
  comments: Comment[];
}

const STATEMENTS = new Set<string>(FLIPPED_ALIAS_KEYS.Statement);
const EXPRESSIONS = new Set<string>(FLIPPED_ALIAS_KEYS.Expression);
const FUNCTIONS = new Set<string>(FLIPPED_ALIAS_KEYS.Function);

export const isStatement = ({ node }: Spot): boolean => STATEMENTS.has(node.type);
export const isExpression = ({ node }: Spot): boolean => EXPRESSIONS.has(node.type);
export const isFunction = ({ node }: Spot): boolean => FUNCTIONS.has(node.type);

export function childOf(spot: Spot, key: string): Spot | undefined {
  return spot.children.find((child) => child.key === key);
}

/** The function whose call runs this spot, or the program. */
export function ownerOf(spot: Spot): Spot {
  let owner = spot.parent;
  while (owner.depth > 0 && !isFunction(owner)) owner = owner.parent;
  return owner;
}

export function buildTree({ program, comments }: File): Tree {
  const spots: Spot[] = [];

  function add(node: Node, parent: Spot | undefined, key: string): Spot {
    const depth = parent ? parent.depth + 1 : 0;
    const spot = {
      node,
      start: node.start!,
      end: node.end!,
      parent: parent!,
      key,
      depth,
      children: [] as Spot[],
    };
    spot.parent ??= spot;
    spots.push(spot);
    for (const childKey of VISITOR_KEYS[node.type] ?? []) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[childKey];
      if (Array.isArray(value)) {
        for (const child of value) if (child) spot.children.push(add(child, spot, childKey));
      } else if (value) {
        spot.children.push(add(value, spot, childKey));
      }
    }
    return spot;
  }

  return { program: add(program, undefined, 'program'), spots, comments: comments ?? [] };
}
