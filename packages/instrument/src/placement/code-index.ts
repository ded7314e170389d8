import { firstIndexFrom } from '../first-index.js';
import type { Origins } from '../maps/origins.js';
import type { Span } from '../sites/sites.js';
import { isOperand } from '../syntax/operands.js';
import { isFunction, isStatement, ownerOf } from '../syntax/tree.js';
import type { Spot, Tree } from '../syntax/tree.js';

/** Spots of the code, sorted by where in the source they came from, then with parents first. */
class ByOrigin {
  readonly #spots: Spot[];
  readonly #origins: number[];

  constructor(spots: Spot[], origins: Origins) {
    const entries: { spot: Spot; origin: number }[] = [];
    for (const spot of spots) {
      const origin = origins.at(spot.start);
      if (origin !== undefined) entries.push({ spot, origin });
    }
    entries.sort((a, b) => a.origin - b.origin);
    this.#spots = entries.map(({ spot }) => spot);
    this.#origins = entries.map(({ origin }) => origin);
  }

  first({ start, end }: Span): Spot | undefined {
    const index = firstIndexFrom(this.#origins, start);
    return (this.#origins[index] ?? end) < end ? this.#spots[index] : undefined;
  }

  all({ start, end }: Span): Spot[] {
    return this.#spots.slice(firstIndexFrom(this.#origins, start), firstIndexFrom(this.#origins, end));
  }
}

/** Finds the code that a span of the user's source became. */
export class CodeIndex {
  #steps: ByOrigin | undefined;
  #functions: ByOrigin | undefined;
  readonly #claimed = new Set<Spot>();

  constructor(
    readonly tree: Tree,
    readonly origins: Origins,
  ) {}

  /** The statements, cases and operands: all that a hit can go before. */
  get steps(): ByOrigin {
    return (this.#steps ??= new ByOrigin(this.tree.spots.slice(1).filter(isStep), this.origins));
  }

  get functions(): ByOrigin {
    return (this.#functions ??= new ByOrigin(this.tree.spots.filter(isFunction), this.origins));
  }

  /** The step that runs when the span starts to. */
  entryOf(span: Span): Spot | undefined {
    const first = this.steps.first(span);
    if (!first) return this.#knowsOnlyLine(span) ? this.sameTextOnLine(span) : undefined;
    const entry = this.#widen(first, span);
    if (!/\b(?:await|yield)\b/.test(this.#sourceText(span))) return entry;

    // In a state machine, the `x =` of `x = await y` comes after `y`, and is never reached if that rejects.
    const owner = ownerOf(entry);
    return this.steps
      .all(span)
      .reduce(
        (earliest, step) => (step.start < earliest.start && ownerOf(step) === owner ? step : earliest),
        entry,
      );
  }

  /** Did any of this code come from the span? */
  comesFrom(code: Span, span: Span): boolean {
    return this.origins.within(code).some((origin) => origin >= span.start && origin < span.end);
  }

  /** The source's line around an offset. */
  lineAround(offset: number): Span {
    const { source } = this.origins;
    const line = source.lineOf(offset);
    return { start: source.offsetOf(line, 0), end: source.endOf(line) };
  }

  /** Where the map knows only lines, a step that the compiler left as it was can still be told by its text. */
  sameTextOnLine(span: Span): Spot | undefined {
    const text = this.#sourceText(span);
    const code = this.origins.code.text;
    const step = this.steps
      .all({ start: this.lineAround(span.start).start, end: span.start })
      .find(
        (each) =>
          each.end - each.start === text.length &&
          code.startsWith(text, each.start) &&
          !this.#claimed.has(each),
      );
    if (step) this.#claimed.add(step);
    return step;
  }

  /** The span's first mapped step may be in an arm or a function of the span's own code, and so run later or never. */
  #widen(first: Spot, span: Span): Spot {
    let entry = first;
    for (let spot = first; spot.depth > 0; spot = spot.parent) {
      const { parent } = spot;
      const isChoice =
        parent.node.type === 'ConditionalExpression' || parent.node.type === 'LogicalExpression';
      const decider = isChoice ? parent.children[0]! : undefined;
      if (decider ? spot === decider : !isFunction(parent)) continue;
      if (!this.comesFrom(decider ?? { start: parent.start, end: parent.start + 1 }, span)) break;
      entry = parent;
    }
    while (!isStep(entry)) entry = entry.parent;
    return entry;
  }

  #knowsOnlyLine({ start }: Span): boolean {
    const origins = this.steps.all(this.lineAround(start)).map((step) => this.origins.at(step.start));
    return origins[0] === origins.at(-1);
  }

  #sourceText({ start, end }: Span): string {
    return this.origins.source.text.slice(start, end);
  }
}

function isStep(spot: Spot): boolean {
  const { node, key } = spot;
  if (node.type === 'SwitchCase' || node.type === 'Program') return true;
  if (!isStatement(spot)) return isOperand(spot);
  if (node.type === 'BlockStatement') return !isFunction(spot.parent);
  if (node.type !== 'VariableDeclaration') return true;
  return key !== 'init' && key !== 'left' && node.declarations.some(({ init }) => init);
}
