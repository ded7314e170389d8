import type { TestResult } from '@tammar/core';
import type { VNode } from 'preact';
import { hrefOf } from '../state/route.js';
import { Icon } from './icon.js';

export function TestLink({ test }: { test: TestResult }): VNode {
  return (
    <a class="test-link" href={hrefOf({ test: test.id })}>
      <Icon name={test.status} label={test.status} />
      <span>{test.name.join(' › ')}</span>
    </a>
  );
}
