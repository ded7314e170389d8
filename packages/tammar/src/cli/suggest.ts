/** ` Did you mean X?` for the choice that `word` is a slip of, or nothing. */
export function suggest(word: string, choices: readonly string[]): string {
  const { closest, distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const typed = word.toLowerCase();
  const nearest = closest(typed, choices);
  const choice =
    distance(typed, nearest) <= Math.max(2, typed.length / 4)
      ? nearest
      : choices.find((each) => typed.length > 3 && each.startsWith(typed));
  return choice ? ` Did you mean ${choice}?` : '';
}
