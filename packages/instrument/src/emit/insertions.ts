export interface Insertion {
  offset: number;
  text: string;
  /** Orders the insertions at one offset. */
  rank: number;
}

/** Text to add to code. `level` is how deeply a text is nested, so that pairs at the same offsets nest properly. */
export class Insertions {
  readonly #opening: Insertion[] = [];
  readonly #closing: Insertion[] = [];
  #sorted: Insertion[] | undefined;

  open(offset: number, text: string, level: number): void {
    this.#opening.push({ offset, text, rank: level });
  }

  close(offset: number, text: string, level: number): void {
    this.#closing.push({ offset, text, rank: -level });
  }

  /** At one offset, what ends comes before what begins. Call it when nothing more is to be added. */
  sorted(): readonly Insertion[] {
    return (this.#sorted ??= [...this.#closing.toReversed(), ...this.#opening].sort(
      (a, b) => a.offset - b.offset || a.rank - b.rank,
    ));
  }

  applyTo(code: string): string {
    const pieces: string[] = [];
    let copied = 0;
    for (const { offset, text } of this.sorted()) {
      pieces.push(code.slice(copied, offset), text);
      copied = offset;
    }
    pieces.push(code.slice(copied));
    return pieces.join('');
  }
}
