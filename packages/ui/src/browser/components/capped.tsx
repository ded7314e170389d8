import type { ComponentChild, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../format.js';

interface Props<Item> {
  items: Item[];
  /** How many to show at first, and how many more at each press. */
  step: number;
  children(item: Item, index: number): ComponentChild;
}

/** For lists that are mostly short, but that one broken import can make thousands long. */
export function Capped<Item>({ items, step, children }: Props<Item>): VNode {
  const [limit, setLimit] = useState(step);
  return (
    <>
      {items.slice(0, limit).map(children)}
      {items.length > limit && (
        <button class="more" onClick={() => setLimit(limit + step)}>
          Show more ({formatCount(items.length - limit)} left)
        </button>
      )}
    </>
  );
}
