// Random programs that end, and that tell through `log` the order in which they ran and the names of their functions.
import fc from 'fast-check';

/** A template whose arbitraries are filled in. */
const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const { statements } = fc.letrec((tie) => {
  const [value, statement, block] = [tie('value'), tie('statement'), tie('statements')];
  const nested = (leaf, ...rest) =>
    fc.oneof({ maxDepth: 5, depthIdentifier: 'syntax', depthSize: 'large' }, leaf, ...rest);
  const operator = fc.constantFrom('&&', '||', '??');
  const end = fc.constantFrom(';', ';\n', '\n');

  return {
    value: nested(
      fc.constantFrom(
        '0',
        '1',
        'yes',
        'no',
        'null',
        'log(0)',
        'log(2)',
        'log(null)',
        'box.self()',
        'typeof missing',
      ),
      text`log(${value})`,
      text`!${value}`,
      text`(${value} ${operator} ${value})`,
      text`(${value} && ${value} || ${value})`,
      text`(${value} ? ${value} : ${value})`,
      text`(box?.nothing?.(${value}) ?? ${value})`,
      text`((a = ${value}) => ${value})(${fc.constantFrom('', '1')})`,
      text`((named = () => ${value}) => log(named))()()`,
      text`(function () { ${block} })()`,
      text`({ get a() { ${block} } }).a`,
    ),
    statement: nested(
      fc.oneof(text`log(${value})${end}`, text`no ? log(3) : ${value}${end}`),
      text`var v = ${value}, f = () => ${value}, C = class {}${end} log(f)(); log(C)${end}`,
      text`if (${value}) ${statement}`,
      text`if (${value}) ${tie('single')} else ${tie('single')}`,
      text`if (${value}) { ${block} }\nelse if (${value}) { ${block} }`,
      text`for (let i = 0, g = function () {}; i < 2; i++) { log(g); ${block} }`,
      text`for (const each of [0, 1]) { if (each) break; ${block} }`,
      text`(() => { outer: for (const each of [0, 1]) { do { if (${value}) continue outer; } while (no) ${block} } })();`.map(
        (code) => `;${code}`,
      ),
      text`switch (${value}) { case 0: case 1: ${block} break; default: ${block} }`,
      text`try { if (${value}) throw 'up'; ${block} } catch (error) { log(error) } finally { ${block} }`,
      text`{ class A { a = ${value}\n b = () => {}\n static c = function () {}\n m() { ${block} } }\n class B extends A { constructor() { super(); log(this.b) } }\n log(A.c); new B().m(); }`,
      text`{ function* steps() { ${block} if (${value}) yield 1; ${block} } log([...steps()].length); }`,
      text`{ const later = async () => { var got = await ${value}; ${block} return got }; log(later)(); }`,
    ),
    single: fc.oneof(text`log(${value})${end}`, text`{ ${block} }`, text`if (${value}) log(4);`),
    statements: fc.array(statement, { maxLength: 2 }).map((each) => each.join('\n')),
  };
});

const PRELUDE = 'var yes = true, no = false, box = { self() { return this === box; } };\n';

export const programs = fc
  .array(statements, { minLength: 1, maxLength: 3 })
  .map((parts) => PRELUDE + parts.join('\n'));
