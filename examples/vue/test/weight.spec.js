import { formatWeight, totalWeight } from '../src/weight.js';

describe('weight', () => {
  it('adds up', () => {
    expect(totalWeight([{ grams: 200 }, { grams: 50 }])).toBe(250);
  });

  it('is in grams below a kilo', () => {
    expect([999, 1000].map(formatWeight)).toEqual(['999 g', '1.0 kg']);
  });
});
