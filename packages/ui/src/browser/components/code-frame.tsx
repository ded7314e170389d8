import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { highlight } from '../code/highlight.js';
import { useAnswer } from '../state/page-context.js';
import { CodeText } from './code-text.js';
import { PlaceLink } from './file-path.js';

const CONTEXT = 3;

export function CodeFrame(place: { file: string; line: number; column?: number }): VNode {
  const { file, line, column } = place;
  const source = useAnswer('source', file)?.value;
  const lines = useMemo(() => (source === undefined ? [] : highlight(file, source)), [file, source]);
  const first = Math.max(line - CONTEXT, 1);

  return (
    <figure class="code-frame">
      <figcaption>
        <PlaceLink place={place} />
      </figcaption>
      <div class="code">
        {lines.slice(first - 1, line + CONTEXT).map((pieces, offset) => {
          const here = first + offset === line;
          const text = pieces.map((piece) => piece.text).join('');
          return (
            <div key={first + offset} class={here ? 'here' : undefined}>
              <span class="number">
                {here && '▸ '}
                {first + offset}
              </span>
              <span>
                <CodeText pieces={pieces} />
                {here && column !== undefined && (
                  <span class="caret" aria-hidden>
                    {text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^
                  </span>
                )}
              </span>
            </div>
          );
        })}
      </div>
    </figure>
  );
}
