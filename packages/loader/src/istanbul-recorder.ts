import { counterCount, toIstanbul } from '@tammar/instrument';
import type { CoverageUnit } from '@tammar/instrument';

/** The text of an ES5 expression that registers a unit in istanbul's global, and gives the function that counts. */
export function istanbulRecorder(unit: CoverageUnit, coverageVariable: string): string {
  const { statements, functions, branches } = unit;
  const literal = (value: unknown): string =>
    JSON.stringify(value).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
  const data = { ...toIstanbul(unit, [], unit.path), hash: unit.key };
  const arms = branches.flatMap((branch, id) => branch.arms.map((_, arm) => [id, arm]));
  const firstArm = statements.length + functions.length;
  // A part of a file with nothing to count, such as a component's template, does not displace another part.
  const isStale =
    counterCount(unit) > 0 ? '!all[data.path]||all[data.path].hash!==data.hash' : '!all[data.path]';

  return [
    '(function(global,name,data,arms){',
    'var all=global[name]||(global[name]={});',
    `if(${isStale})all[data.path]=data;`,
    'data=all[data.path];',
    'return function(i){',
    `if(i>=${firstArm})data.b[arms[i-${firstArm}][0]][arms[i-${firstArm}][1]]++;`,
    `else if(i>=${statements.length})data.f[i-${statements.length}]++;`,
    'else if(i>=0)data.s[i]++}',
    '})(typeof globalThis!="undefined"?globalThis:(function(){}).constructor("return this")(),',
    `${literal(coverageVariable)},${literal(data)},${literal(arms)})`,
  ].join('');
}
