import type { VNode } from 'preact';
import { formatCount, formatDuration, STATUSES } from '../format.js';
import type { TreeNode } from '../state/test-tree.js';
import type { TreeRow } from '../state/tree-rows.js';
import { FilePath } from './file-path.js';
import { Icon } from './icon.js';
import type { RowProps } from './virtual-list.js';

interface Props extends Omit<RowProps, 'key'> {
  row: TreeRow;
  open: boolean;
  onChoose(node: TreeNode): void;
}

export function TreeItem({
  row: { node, level, position, siblings },
  open,
  onChoose,
  ...props
}: Props): VNode {
  const { test, counts, label } = node;
  const total = counts.passed + counts.failed + counts.skipped;
  const status = STATUSES.find((each) => counts[each] > 0) ?? 'skipped';
  return (
    <div
      {...props}
      class={`row tree-item ${test ? 'test' : 'group'} ${status}`}
      style={{ ...props.style, '--level': String(level - 1) }}
      role="treeitem"
      aria-level={level}
      aria-posinset={position}
      aria-setsize={siblings}
      aria-expanded={test ? undefined : open}
      title={label}
      onClick={() => onChoose(node)}
    >
      {test ? <Icon name={status} label={status} /> : <Icon name="chevron" />}
      <span class="label">{level === 1 ? <FilePath file={label} /> : label}</span>
      {!test && counts.failed > 0 && <span class="badge failed">{formatCount(counts.failed)} failed</span>}
      <span class="aside">
        {test ? status !== 'skipped' && formatDuration(test.duration) : formatCount(total)}
      </span>
    </div>
  );
}
