import { firstIndexFrom } from '../first-index.js';

/** Converts between offsets and positions in a text. Lines count from 1, columns from 0. */
export class Lines {
  readonly starts = [0];

  constructor(readonly text: string) {
    const lineBreak = /\r\n?|[\n\u2028\u2029]/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  lineOf(offset: number): number {
    return firstIndexFrom(this.starts, offset + 1);
  }

  positionOf(offset: number): [line: number, column: number] {
    const line = this.lineOf(offset);
    return [line, offset - this.starts[line - 1]!];
  }

  /** A column past the end of its line, or a line past the end of the text, gives that end. */
  offsetOf(line: number, column: number): number {
    return Math.min((this.starts[line - 1] ?? this.text.length) + column, this.endOf(line));
  }

  /** The offset of the line's break. */
  endOf(line: number): number {
    const next = this.starts[line];
    if (next === undefined) return this.text.length;
    return next - (this.text[next - 1] === '\n' && this.text[next - 2] === '\r' ? 2 : 1);
  }
}
