export function totalWeight(items) {
  return items.reduce((sum, item) => sum + item.grams, 0);
}

export function formatWeight(grams) {
  return grams < 1000 ? `${grams} g` : `${(grams / 1000).toFixed(1)} kg`;
}
