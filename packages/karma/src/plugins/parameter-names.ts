const BARE_ARROW = /^(?:async\s+)?([\w$]+)\s*=>/;
const PARAMETER_LIST = /^[^(]*\(([^)]*)\)/;
const CONSTRUCTOR = /\bconstructor\s*\(([^)]*)\)/;
const COMMENT = /\/\*\s*(.*?)\s*\*\//s;

/** The names of a function's parameters. A block comment beside one replaces its name, as in Karma. */
export function parameterNames(target: object): string[] {
  const text = Function.prototype.toString.call(target).replace(/\/\/.*$/gm, '');
  const found = /^class\b/.test(text)
    ? CONSTRUCTOR.exec(text)
    : (BARE_ARROW.exec(text) ?? PARAMETER_LIST.exec(text));
  return (found?.[1] ?? '')
    .split(',')
    .map((parameter) => COMMENT.exec(parameter)?.[1] ?? parameter.replace(/=.*/s, '').trim())
    .filter(Boolean);
}
