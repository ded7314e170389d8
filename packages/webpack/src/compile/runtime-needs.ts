/** Webpack's helpers for ES modules, CommonJS, AMD, top-level await and `global`. */
const USUAL = ['a', 'amdD', 'amdO', 'd', 'd (array)', 'dn', 'g', 'hmd', 'n', 'nmd', 'o', 'r', 't'].map(
  (name) => `__webpack_require__.${name}`,
);

/** A change to the runtime reruns every spec file, so it always holds what an ordinary edit may come to need. */
export function runtimeNeeds(used: Iterable<string>): string[] {
  return [...new Set([...USUAL, ...used])].sort();
}
