import type { LogLine } from '@tammar/core';
import type { VNode } from 'preact';
import { Capped } from './capped.js';
import { PlaceLink } from './file-path.js';

export function Logs({ title, logs }: { title: string; logs: LogLine[] }): VNode | null {
  if (logs.length === 0) return null;
  return (
    <section>
      <h2>{title}</h2>
      <div class="card entries logs">
        <Capped items={logs} step={100}>
          {(log) => (
            <div class={log.level}>
              <span class="level">{log.level}</span>
              <pre>{log.text}</pre>
              <PlaceLink place={log} />
            </div>
          )}
        </Capped>
      </div>
    </section>
  );
}
