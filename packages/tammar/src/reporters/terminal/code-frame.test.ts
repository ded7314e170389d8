import { createColors } from 'picocolors';
import { expect, it } from 'vitest';
import { codeFrame } from './code-frame.js';

const frame = (source, line, column) =>
  codeFrame(source, { line, column }, { colors: createColors(false), width: 60 });

it('marks the column under tabs and wide characters', () => {
  expect(frame('\r\nstart();\r\n\t"日本".boom();\r\nend();\r\nmore();', 3, 7)).toEqual([
    '  2 │ start();',
    '> 3 │   "日本".boom();',
    '    │          ^',
    '  4 │ end();',
  ]);
});

it('shows the part of a long line that has the column', () => {
  const [code, mark] = frame(`${'a();'.repeat(500)}boom();${'b();'.repeat(500)}`, 1, 2001);
  expect(code.length).toBeLessThanOrEqual(60);
  expect(code.slice(mark.indexOf('^'))).toMatch(/^boom/);
});

it('gives nothing for a line that the file no longer has', () => {
  expect(frame('one();', 5, 1)).toEqual([]);
});
