import { plainText } from '../../output/plain-text.js';
import type { Printer } from '../../output/screen.js';
import { clip } from './layout.js';

const LINES_BEFORE = 2;
const LINES_AFTER = 1;
/** Characters that take two cells, and those that take none. */
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;
const NARROW = /[\p{Mark}\u200d]/gu;

/** The lines around a position, which counts from 1, with a mark under its column. */
export function codeFrame(
  source: string,
  { line, column }: { line: number; column?: number },
  { colors: { dim, red }, width }: Pick<Printer, 'colors' | 'width'>,
): string[] {
  const all = source.split(/\r\n|[\n\r\u2028\u2029]/, line + LINES_AFTER);
  const target = all[line - 1];
  if (target === undefined) return [];
  let first = Math.max(1, line - LINES_BEFORE);
  while (first < line && !all[first - 1]!.trim()) first++;
  while (all.length > line && !all.at(-1)!.trim()) all.pop();

  const digits = String(all.length).length;
  const room = Math.max(width - digits - 8, 20);
  const before = visible(target.slice(0, (column ?? 1) - 1));
  // A long line, as in minified code, is shown from a little before the column.
  const skip = before.length < room - 10 ? 0 : before.length - Math.floor(room / 2);
  const shift = (text: string): string => (skip && text ? `…${text.slice(skip + 1)}` : text);

  return all.slice(first - 1).flatMap((text, index) => {
    const gutter = `${String(first + index).padStart(digits)} │`;
    const shown = clip(shift(visible(text).trimEnd()), room);
    if (first + index !== line) return dim(`  ${gutter} ${shown}`.trimEnd());
    const marked = `${red('>')} ${dim(gutter)} ${shown}`;
    if (!column) return marked;
    return [marked, `  ${dim(`${' '.repeat(digits)} │`)} ${' '.repeat(cells(shift(before)))}${red('^')}`];
  });
}

function visible(text: string): string {
  return plainText(text).replaceAll('\t', '  ');
}

function cells(text: string): number {
  return [...text.replace(NARROW, '').replace(WIDE, '  ')].length;
}
