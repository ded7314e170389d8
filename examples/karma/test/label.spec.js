import { label } from '../src/label';

describe('label', () => {
  const day = { name: 'Monday', high: 11.6 };

  it('rounds to whole degrees', () => {
    expect(label(day)).toBe('Monday: 12 °C');
  });

  it('converts to Fahrenheit', () => {
    expect(label(day, 'F')).toBe('Monday: 53 °F');
  });
});
