/* global hailstone */
describe('hailstone', () => {
  it('halves a power of two all the way', () => {
    expect(hailstone(16)).toEqual([4]);
  });

  it('takes long from 27', () => {
    expect(hailstone(27)).toEqual([111]);
  });
});
