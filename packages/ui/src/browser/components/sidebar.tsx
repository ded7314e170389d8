import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FilesPanel } from './files-panel.js';
import { TestsPanel } from './tests-panel.js';

const TABS = ['Tests', 'Files'] as const;

export function Sidebar(): VNode {
  const [tab, setTab] = useState<(typeof TABS)[number]>('Tests');

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    const other = tab === 'Tests' ? 'Files' : 'Tests';
    setTab(other);
    document.getElementById(`tab-${other}`)?.focus();
  };

  return (
    <nav class="sidebar" aria-label="Tests and files">
      <div role="tablist" aria-label="Lists" onKeyDown={onKeyDown}>
        {TABS.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            role="tab"
            aria-selected={name === tab}
            aria-controls={`panel-${name}`}
            tabIndex={name === tab ? 0 : -1}
            onClick={() => setTab(name)}
          >
            {name}
          </button>
        ))}
      </div>
      {/* The tests stay mounted, to keep their filters. The files do not, to spare a request at each run. */}
      <div id="panel-Tests" role="tabpanel" aria-labelledby="tab-Tests" hidden={tab !== 'Tests'}>
        <TestsPanel />
      </div>
      <div id="panel-Files" role="tabpanel" aria-labelledby="tab-Files" hidden={tab !== 'Files'}>
        {tab === 'Files' && <FilesPanel />}
      </div>
    </nav>
  );
}
