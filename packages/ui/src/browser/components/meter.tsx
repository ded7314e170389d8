import type { VNode } from 'preact';

export function Meter({ percent }: { percent: number }): VNode {
  const grade = percent >= 80 ? 'high' : percent >= 50 ? 'middle' : 'low';
  return (
    <span class={`meter ${grade}`} aria-hidden>
      <span style={{ width: `${percent}%` }} />
    </span>
  );
}
