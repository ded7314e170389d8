import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { percentOf } from '../format.js';
import { useAnswer, usePage } from '../state/page-context.js';
import { searchWords } from '../state/tree-rows.js';
import { FilePath } from './file-path.js';
import { Meter } from './meter.js';
import { SearchBox } from './search-box.js';
import { VirtualList } from './virtual-list.js';

export function FilesPanel(): VNode {
  const { route, go } = usePage();
  const [search, setSearch] = useState('');
  const totals = useAnswer('coverageTotals')?.value;

  const files = useMemo(() => {
    const words = searchWords(search);
    return Object.entries(totals ?? {})
      .filter(([file]) => words.every((word) => file.toLowerCase().includes(word)))
      .map(([file, { lines, branches }]) => ({
        file,
        lines: percentOf(lines),
        branches,
      }))
      .sort(
        (a, b) =>
          a.lines - b.lines || percentOf(a.branches) - percentOf(b.branches) || (a.file < b.file ? -1 : 1),
      );
  }, [totals, search]);

  return (
    <>
      <div class="panel-tools">
        <SearchBox label="Search files" value={search} onChange={setSearch} />
      </div>
      <div class="file-columns" aria-hidden>
        <span class="label">Least covered first</span>
        <span>Lines</span>
        <span class="branches">Branches</span>
      </div>
      {totals && files.length === 0 && <p class="empty">No file with coverage matches.</p>}
      <VirtualList
        role="listbox"
        label="Files by coverage"
        count={files.length}
        rowHeight={30}
        active={files.findIndex(({ file }) => file === route.file)}
        activeKey={route.file}
        onMove={(index) => go({ file: files[index]!.file })}
        row={(index, props) => {
          const { file, lines, branches } = files[index]!;
          return (
            <div
              {...props}
              class="row file-item"
              role="option"
              aria-label={`${file}, ${lines}% of lines, ${branches.covered} of ${branches.total} branches`}
              aria-posinset={index + 1}
              aria-setsize={files.length}
              title={file}
              onClick={() => go({ file })}
            >
              <span class="label">
                <FilePath file={file} />
              </span>
              <Meter percent={lines} />
              <span class="percent">{lines}%</span>
              <span class="percent branches">{branches.total > 0 ? `${percentOf(branches)}%` : '–'}</span>
            </div>
          );
        }}
      />
    </>
  );
}
