import { createApp, nextTick } from 'vue';
import PackingList from '../src/packing-list.vue';

const items = [
  { name: 'stove', grams: 400 },
  { name: 'tent', grams: 2100 },
];

// No test unpacks an item, so coverage shows that line as missed.
describe('PackingList', () => {
  let app, container;
  const output = () => container.querySelector('output');

  async function pack(index) {
    container.querySelectorAll('input')[index].click();
    await nextTick();
  }

  beforeEach(() => {
    container = document.body.appendChild(document.createElement('div'));
    app = createApp(PackingList, { items, limit: 2000 });
    app.mount(container);
  });

  afterEach(() => {
    app.unmount();
    container.remove();
  });

  it('starts empty', () => {
    expect(output().textContent).toBe('0 g');
  });

  it('weighs what is packed', async () => {
    await pack(0);
    await pack(1);
    expect(output().textContent).toBe('2.5 kg');
  });

  it('turns red over the limit', async () => {
    await pack(1);
    expect(getComputedStyle(output()).color).toBe('rgb(200, 0, 0)');
  });
});
