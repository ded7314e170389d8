/** Splits an amount into whole cents. The first people pay what does not divide. */
export function split(cents, people) {
  if (people < 1) {
    throw new RangeError('Somebody has to pay.');
  }
  const each = Math.floor(cents / people);
  return Array.from({ length: people }, (_, index) => each + (index < cents % people ? 1 : 0));
}

export function withTip(cents, percent) {
  return Math.round(cents * (1 + percent / 100));
}

export function format(cents) {
  return `€${(cents / 100).toFixed(2)}`;
}
