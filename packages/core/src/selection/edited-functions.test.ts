import { instrument } from '@tammar/instrument';
import { expect, test } from 'vitest';
import { editedFunctions } from './edited-functions.js';

const SOURCE = `const LIMIT = 1;
function outer(a) {
  function inner() { return 2; }
  return a + 3;
}
function left() { return 4; } function right() { return 5; }
const short = (n) => n * 6
`;

test.for([
  ['a constant', [['= 1', '= 9']], []],
  ['an inner function', [['2', '9']], ['inner']],
  ['around an inner function', [['3', '9']], ['outer']],
  ['a parameter', [['(a)', '(a, b)']], ['outer']],
  [
    'two places far apart',
    [
      ['2', '9'],
      ['5', '9'],
    ],
    ['inner', 'right'],
  ],
  ['a new function between two', [['} function right', '} function middle() {} function right']], []],
  ['a deleted function', [['function left() { return 4; } ', '']], ['left']],
  ['the end of an arrow’s expression', [['* 6', '* 60']], [expect.any(String)]],
  ['lines added above', [['const LIMIT', '\n\nconst LIMIT']], []],
])('%s', ([, replacements, names]) => {
  const { unit } = instrument({ path: 'a.js', source: SOURCE, code: SOURCE, counters: 'all' });
  const after = replacements.reduce((text, [from, to]) => text.replace(from, to), SOURCE);
  const edited = [...editedFunctions(unit, SOURCE, after)].map(
    (counter) => unit.functions[counter - unit.statements.length].name,
  );
  expect(edited.sort()).toEqual(names);
});
