import type { FileView, Place } from '@tammar/core';
import type { Range } from 'vscode-languageserver';
import type { Alignment } from '../alignment.js';

/** A file's results, and the way from their lines to the editor's. */
export interface AlignedView {
  uri: string;
  open: boolean;
  view: FileView;
  alignment: Alignment;
}

/** Where the editor now has a place in this file. One with no line is at the top. */
export function rangeOf({ alignment }: AlignedView, { line, column }: Place): Range | undefined {
  if (line === undefined) return { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
  return alignment.restOfLine(line - 1, column === undefined ? undefined : column - 1);
}
