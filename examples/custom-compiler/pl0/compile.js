const { parse: parsePath } = require('node:path');
const { SourceNode } = require('source-map');
const parse = require('./parse.js');

const OPERATORS = { '=': '===', '#': '!==' };

/**
 * A tammar compiler for PL/0. The program `gcd.pl0` becomes the global function `gcd`, whose arguments are what `?`
 * reads and whose result is the list of what `!` wrote.
 */
module.exports = function compilePl0({ path, content }) {
  const ranges = [];

  /** Maps the start of the code to the start of the node, which is how tammar finds where to count its range. */
  const from = ({ range: [line, column] }, code) => new SourceNode(line, column, path, code);

  function block({ constants, variables, procedures, body }) {
    return [
      ...constants.map(({ name, value }) => `const $${name} = ${value};\n`),
      ...variables.map((name) => `let $${name} = 0;\n`),
      ...procedures.map((each) => from(each, [`function $${each.name}() {\n`, ...block(each.block), '}\n'])),
      ...statement(body),
    ];
  }

  function statement(node) {
    if (!node) return [];
    if (node.type === 'begin') return node.statements.flatMap(statement);
    ranges.push(node.range);
    return [from(node, translate(node)), '\n'];
  }

  function translate({ type, name, value, test, body }) {
    switch (type) {
      case 'assign':
        return `$${name} = ${expression(value)};`;
      case 'call':
        return `$${name}();`;
      case 'read':
        return `$${name} = read();`;
      case 'write':
        return `output.push(${expression(value)});`;
      default:
        return [`${type} (${expression(test)}) {\n`, ...statement(body), '}'];
    }
  }

  // The lines around the program have no mapping, so they are neither counted nor shown in stacks.
  const { code, map } = new SourceNode(null, null, null, [
    `globalThis[${JSON.stringify(parsePath(path).name)}] = (...input) => {\n`,
    'const output = [];\n',
    'const read = () => { if (!input.length) throw new Error("There is no more input."); return input.shift(); };\n',
    ...block(parse(content)),
    'return output;\n};\n',
  ]).toStringWithSourceMap();
  return { code, map, ranges };
};

function expression({ name, value, left, operator, right }) {
  if (!operator) return name ? `$${name}` : String(value);
  if (operator === 'odd') return `${expression(right)} % 2 !== 0`;
  const code = `(${expression(left)} ${OPERATORS[operator] ?? operator} ${expression(right)})`;
  return operator === '/' ? `Math.trunc${code}` : code;
}
