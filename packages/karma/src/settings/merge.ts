export type Options = Record<string, unknown>;

export function isPlainObject(value: unknown): value is Options {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Merges as `config.set` does: plain objects deeply, anything else by replacing, and `undefined` not at all. */
export function merge<Target extends object>(target: Target, ...sources: unknown[]): Target {
  const merged = target as Options;
  for (const [key, value] of sources.flatMap((source) => Object.entries(source ?? {}))) {
    const current = merged[key];
    if (isPlainObject(value)) merged[key] = merge(isPlainObject(current) ? current : {}, value);
    else if (value !== undefined || !(key in merged)) merged[key] = value;
  }
  return target;
}
