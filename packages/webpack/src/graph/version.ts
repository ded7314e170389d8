import { hash } from '../hash.js';
import type { ModuleRecord } from './record.js';

/** The map is not made until it is needed, so the text that it leads to stands in for it. */
export function withVersion(record: ModuleRecord): ModuleRecord {
  const { source, script, style, assets, units, failure, unresolved, warnings, inputs } = record;
  const facts = [
    source,
    inputs[`content:${source}`],
    script?.parameters,
    script?.strict,
    style,
    Object.keys(assets),
    units.map(({ key }) => key),
    failure,
    unresolved,
    warnings,
  ];
  return { ...record, version: hash(JSON.stringify(facts) + (script?.code ?? '')) };
}
