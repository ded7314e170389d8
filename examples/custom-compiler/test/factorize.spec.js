/* global factorize */
describe('factorize', () => {
  it('repeats a factor as often as it divides', () => {
    expect(factorize(360)).toEqual([2, 2, 2, 3, 3, 5]);
  });

  it('finds no factor of 1', () => {
    expect(factorize(1)).toEqual([]);
  });
});
