import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Alignment } from './alignment.js';

const at = (line, character) => ({ line, character });

test('lines that were not touched are followed through any insertions and deletions', () => {
  const edits = fc.array(fc.constantFrom('keep', 'delete', 'insert'), { minLength: 1 });
  fc.assert(
    fc.property(edits, fc.constantFrom('\n', '\r\n', '\r'), (steps, ending) => {
      const before = steps.flatMap((step, index) => (step === 'insert' ? [] : `line(${index});`));
      const after = steps.flatMap(
        (step, index) => ({ keep: `line(${index});`, insert: '// new', delete: [] })[step],
      );
      const alignment = new Alignment(before.join('\n'), after.join(ending));
      before.forEach((text, line) => {
        const moved = after.indexOf(text);
        expect(alignment.position(at(line, 2))).toEqual(moved < 0 ? undefined : at(moved, 2));
        if (moved >= 0) expect(alignment.origin(moved)).toBe(line);
      });
    }),
    { seed: 8 },
  );
});

test('a range keeps to its code when the line is edited before it, or indented', () => {
  const arm = { start: at(0, 15), end: at(0, 18) };
  const tested = 'return a ? 1 : far;';
  expect(new Alignment(tested, 'return a && b ? 1 : far;').range(arm)).toEqual({
    start: at(0, 20),
    end: at(0, 23),
  });
  expect(new Alignment(tested, `if (b) {\n  ${tested}\n}`).range(arm)).toEqual({
    start: at(1, 17),
    end: at(1, 20),
  });
});

test('an edited line is told from a new one beside it', () => {
  const alignment = new Alignment("it('adds', () => {\n});", "const x = (\nit('adds up', () => {\n});");
  expect(alignment.position(at(0, 0))).toEqual(at(1, 0));
  expect(alignment.origin(0)).toBeUndefined();
});

test('the rest of a line starts at its code, also for a column past its end', () => {
  const alignment = new Alignment('\uFEFFa\r\n  go();  \r\n', 'a\r\n  go();  \r\n');
  expect(alignment.restOfLine(1)).toEqual({ start: at(1, 2), end: at(1, 7) });
  expect(alignment.restOfLine(1, 40)).toEqual({ start: at(1, 2), end: at(1, 7) });
  expect(alignment.restOfLine(9)).toBeUndefined();
});
