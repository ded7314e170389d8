import type { VNode } from 'preact';
import { Icon } from './icon.js';

interface Props {
  label: string;
  value: string;
  onChange(value: string): void;
}

export function SearchBox({ label, value, onChange }: Props): VNode {
  const enterList = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
    event.preventDefault();
    (event.target as Element)
      .closest('[role=tabpanel]')
      ?.querySelector<HTMLElement>('.virtual-list')
      ?.focus();
  };
  return (
    <label class="search-box">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        aria-keyshortcuts="/"
        placeholder={label}
        spellcheck={false}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
        onKeyDown={enterList}
      />
      <kbd aria-hidden>/</kbd>
    </label>
  );
}
