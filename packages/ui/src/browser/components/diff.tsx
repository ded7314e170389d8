import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { diffRows } from '../code/diff-rows.js';
import { plural } from '../format.js';
import { Capped } from './capped.js';

const SIGNS = { same: ' ', expected: '−', actual: '+' };

export function Diff({ expected, actual }: { expected: string; actual: string }): VNode {
  const rows = useMemo(() => diffRows(expected, actual), [expected, actual]);
  return (
    <figure class="diff">
      <figcaption>
        <span class="expected">{SIGNS.expected} Expected</span>
        <span class="actual">{SIGNS.actual} Actual</span>
      </figcaption>
      <div class="code">
        <Capped items={rows} step={200}>
          {(row) =>
            row.kind === 'gap' ? (
              <div class="gap">{plural(row.lines, 'equal line')}</div>
            ) : (
              <div class={row.kind}>
                <span class="sign">{SIGNS[row.kind]}</span>
                <code>{row.parts.map(({ text, changed }) => (changed ? <mark>{text}</mark> : text))}</code>
              </div>
            )
          }
        </Capped>
      </div>
    </figure>
  );
}
