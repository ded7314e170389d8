const tokenize = require('./tokenize.js');

/** Parses PL/0 by recursive descent. Each node has a `type` and a `range`. */
module.exports = function parse(source) {
  const tokens = tokenize(source);
  let next = 0;

  const accept = (...kinds) => (kinds.includes(tokens[next].kind) ? tokens[next++] : undefined);
  const expect = (...kinds) => accept(...kinds) ?? fail(kinds.join(' or '));
  const name = () => expect('a name').text;

  function fail(expected) {
    const { kind, text, start } = tokens[next];
    const error = new SyntaxError(`Expected ${expected}, but found ${text ? `"${text}"` : kind}.`);
    // Tammar reports an error at its `line` and `column`, which both count from 1.
    throw Object.assign(error, { line: start[0], column: start[1] + 1 });
  }

  /** Gives the node that `read` makes the range of the tokens that it took. */
  function ranged(read) {
    const { start } = tokens[next];
    const node = read();
    return node && { ...node, range: [...start, ...tokens[next - 1].end] };
  }

  function list(read, separator, terminator) {
    const items = [read()];
    while (accept(separator)) items.push(read());
    expect(terminator);
    return items;
  }

  function block() {
    const constant = () => ({ name: name(), value: expect('=') && Number(expect('a number').text) });
    const constants = accept('const') ? list(constant, ',', ';') : [];
    const variables = accept('var') ? list(name, ',', ';') : [];
    const procedures = [];
    while (tokens[next].kind === 'procedure') procedures.push(ranged(procedure));
    return { constants, variables, procedures, body: statement() };
  }

  function procedure() {
    expect('procedure');
    const node = { type: 'procedure', name: name(), block: expect(';') && block() };
    expect(';');
    return node;
  }

  /** Gives nothing for the empty statement. */
  function statement() {
    return ranged(() => {
      const token = accept('a name', 'call', '?', '!', 'begin', 'if', 'while');
      switch (token?.kind) {
        case 'a name':
          return { type: 'assign', name: token.text, value: expect(':=') && expression() };
        case 'call':
          return { type: 'call', name: name() };
        case '?':
          return { type: 'read', name: name() };
        case '!':
          return { type: 'write', value: expression() };
        case 'begin':
          return { type: 'begin', statements: list(statement, ';', 'end').filter(Boolean) };
        case 'if':
          return { type: 'if', test: condition(), body: expect('then') && statement() };
        case 'while':
          return { type: 'while', test: condition(), body: expect('do') && statement() };
      }
    });
  }

  function condition() {
    if (accept('odd')) return { operator: 'odd', right: expression() };
    return { left: expression(), operator: expect('=', '#', '<', '<=', '>', '>=').kind, right: expression() };
  }

  function chain(left, operators, operand) {
    const operator = accept(...operators)?.kind;
    return operator ? chain({ left, operator, right: operand() }, operators, operand) : left;
  }

  function expression() {
    const isSigned = ['+', '-'].includes(tokens[next].kind);
    return chain(isSigned ? { value: 0 } : term(), ['+', '-'], term);
  }

  function term() {
    return chain(factor(), ['*', '/'], factor);
  }

  function factor() {
    const { kind, text } = expect('a name', 'a number', '(');
    if (kind !== '(') return kind === 'a name' ? { name: text } : { value: Number(text) };
    const inner = expression();
    expect(')');
    return inner;
  }

  const program = block();
  expect('.');
  expect('the end of the file');
  return program;
};
