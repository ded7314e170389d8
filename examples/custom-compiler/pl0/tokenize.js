const TOKEN = /\{[^}]*\}|\s+|[a-z]\w*|\d+|:=|<=|>=|./gi;
const KEYWORDS = new Set('begin call const do end if odd procedure then var while'.split(' '));

/** Each token has a `kind`, its `text`, and a `start` and `end` as [line from 1, column from 0]. */
module.exports = function tokenize(source) {
  const tokens = [];
  let start = [1, 0];
  for (const [match] of source.matchAll(TOKEN)) {
    const rows = match.split('\n');
    const end = [start[0] + rows.length - 1, rows.at(-1).length + (rows.length > 1 ? 0 : start[1])];
    const text = match.toLowerCase();
    if (!/^\s|^\{[^}]*\}/.test(text)) tokens.push({ kind: kindOf(text), text, start, end });
    start = end;
  }
  return [...tokens, { kind: 'the end of the file', start, end: start }];
};

function kindOf(text) {
  if (/^\d/.test(text)) return 'a number';
  return /^[a-z]/.test(text) && !KEYWORDS.has(text) ? 'a name' : text;
}
