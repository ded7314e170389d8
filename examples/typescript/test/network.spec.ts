import { expect } from 'chai';
import { Network } from '../src/network';

describe('Network', () => {
  it('runs a crossing both ways', () => {
    const network = new Network().connect('Quay', 'Reef', 20);
    expect(network.from('Reef')).to.eql([{ to: 'Quay', minutes: 20 }]);
  });

  it('refuses an unknown harbour', () => {
    expect(() => new Network().from('Atlantis')).to.throw('No ferry calls at Atlantis.');
  });
});
