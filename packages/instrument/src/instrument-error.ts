/** The code is not JavaScript. `line` and `column` are in the user's source and count from 1. */
export class InstrumentError extends Error {
  override name = 'InstrumentError';
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(message: string, position?: { line: number; column: number }) {
    super(message);
    this.line = position?.line;
    this.column = position?.column;
  }
}
