import { act } from 'react';
import { Bill } from '../src/bill';
import { render } from './render';

// No test renders a bill without guests, so coverage shows that line as missed.
describe('Bill', () => {
  let view;
  const shares = () => view.all('li').map((item) => item.textContent);

  beforeEach(() => {
    view = render(<Bill cents={3000} guests={['North', 'South']} />);
  });

  afterEach(() => view.remove());

  it("lists each guest's share", () => {
    expect(shares()).toEqual(['North pays €15.00', 'South pays €15.00']);
  });

  it('adds the chosen tip', () => {
    act(() => view.all('button')[1].click());
    expect(shares()).toEqual(['North pays €16.50', 'South pays €16.50']);
  });

  it('shows the chosen tip in bold', () => {
    act(() => view.all('button')[2].click());
    const weights = view.all('button').map((button) => getComputedStyle(button).fontWeight);
    expect(weights).toEqual(['400', '400', '700']);
  });
});
