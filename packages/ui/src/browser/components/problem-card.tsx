import type { Problem } from '@tammar/core';
import type { ComponentChild, VNode } from 'preact';
import { plural } from '../format.js';
import { CodeFrame } from './code-frame.js';
import { Diff } from './diff.js';
import { PlaceLink } from './file-path.js';

interface Props {
  problem: Problem;
  severity?: 'error' | 'warning';
  heading?: ComponentChild;
}

export function ProblemCard({ problem, severity = 'error', heading }: Props): VNode {
  const { message, expected, actual, file, line, column, trace = [], stack, specs = [] } = problem;
  return (
    <article class={`card problem ${severity}`}>
      {heading && <h3>{heading}</h3>}
      <pre class="message">{message}</pre>
      {expected !== undefined && actual !== undefined && <Diff expected={expected} actual={actual} />}
      {file !== undefined && line !== undefined ? (
        <CodeFrame file={file} line={line} column={column} />
      ) : (
        <PlaceLink place={problem} />
      )}
      {trace.length > 1 && (
        <p class="trace">
          Called from{' '}
          {trace.slice(1, 8).map((place) => (
            <PlaceLink place={place} />
          ))}
        </p>
      )}
      {specs.length > 0 && (
        <details>
          <summary>Stopped {plural(specs.length, 'spec file')}</summary>
          <pre>{specs.join('\n')}</pre>
        </details>
      )}
      {stack && (
        <details>
          <summary>Stack</summary>
          <pre>{stack}</pre>
        </details>
      )}
    </article>
  );
}
