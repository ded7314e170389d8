import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plainLine, plainText } from './plain-text.js';

it('drops whole sequences and keeps the text between them', () => {
  expect(plainText('\x1b[31mred\x1b[0m \x1b]0;title\x07\x1b]8;;http://a\x1b\\link\r\n\tü👋')).toBe(
    'red link\n\tü👋',
  );
  expect(plainLine('two\r\n  lines')).toBe('two lines');
});

it('lets no control through, however sequences are nested or cut', () => {
  const piece = fc.constantFrom(...'\x1b\x9b\x9d\x07\x08\r\0\x7f\u202e[]0;m2Ja');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => !/[^\P{Cc}\n]|\u202e/u.test(plainText(pieces.join('')))),
    { seed: 1, numRuns: 500 },
  );
});
