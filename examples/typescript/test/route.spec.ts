import { expect } from 'chai';
import { Network } from '../src/network';
import { quickestRoute, summarize } from '../src/route';

const islands = new Network()
  .connect('Quay', 'Reef', 20)
  .connect('Reef', 'Point', 15)
  .connect('Quay', 'Point', 50)
  .connect('Lake', 'Weir', 5);

describe('quickestRoute', () => {
  it('takes a direct ferry', () => {
    expect(quickestRoute(islands, 'Quay', 'Reef')).to.eql({ stops: ['Quay', 'Reef'], minutes: 20 });
  });

  it('changes ferries where that is quicker', () => {
    expect(quickestRoute(islands, 'Quay', 'Point')?.stops).to.eql(['Quay', 'Reef', 'Point']);
  });

  it('finds no way to another water', () => {
    expect(quickestRoute(islands, 'Quay', 'Lake')).to.equal(undefined);
  });
});

// No test summarizes a route of one stop, so coverage shows that line as missed.
describe('summarize', () => {
  it('lists the stops and the time', () => {
    expect(summarize({ stops: ['Quay', 'Reef'], minutes: 20 })).to.equal('Quay → Reef, 20 min');
  });
});
