// Taken before any test runs, as tests fake the clock and stub whatever they like.

export const { Error, Map, Promise, Set } = globalThis;
export const { parse, stringify } = JSON;
export const setTimeout = globalThis.setTimeout.bind(globalThis);
export const clearTimeout = globalThis.clearTimeout.bind(globalThis);
export const setInterval = globalThis.setInterval.bind(globalThis);
export const clearInterval = globalThis.clearInterval.bind(globalThis);
export const now = performance.now.bind(performance);

/** Evaluates in the global scope, as it is not called by the name `eval`. */
export const evaluateGlobally: (text: string) => unknown = globalThis.eval;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Notes what frameworks cannot work without. The result undoes any stub that was put on those since. */
export function holdEssentials(): () => void {
  const { Promise, JSON } = globalThis;
  const held: [object, string, unknown][] = [
    [globalThis, 'Promise', Promise],
    [globalThis, 'JSON', JSON],
    [JSON, 'parse', JSON?.parse],
    [JSON, 'stringify', JSON?.stringify],
  ];
  return () => {
    for (const [owner, key, value] of held) {
      if (owner && Reflect.get(owner, key) !== value) Reflect.set(owner, key, value);
    }
  };
}
