import { format, split, withTip } from '../src/money';

describe('money', () => {
  it('splits evenly where it can', () => {
    expect(split(900, 3)).toEqual([300, 300, 300]);
  });

  it('loses no cent', () => {
    expect(split(1000, 3)).toEqual([334, 333, 333]);
  });

  it('needs somebody to pay', () => {
    expect(() => split(1000, 0)).toThrowError(RangeError);
  });

  it('rounds a tip to a cent', () => {
    expect(withTip(999, 15)).toBe(1149);
  });

  it('shows two decimals', () => {
    expect(format(450)).toBe('€4.50');
  });
});
