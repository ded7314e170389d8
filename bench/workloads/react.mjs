// React components that import lodash-es, which has some 640 modules: most of the code is in node_modules.
import { guard } from './edit-site.mjs';

const source = (index, edit) => `import { sortBy, startCase, sumBy } from 'lodash-es';
import { useState } from 'react';

export function Table${index}({ teams, rounds }) {
  const [key, setKey] = useState('name');
  ${guard('rounds', edit)}
  return (
    <section>
      <button onClick={() => setKey('points')}>By points</button>
      <ol>
        {sortBy(teams, key).map((team) => (
          <li key={team.name}>{startCase(team.name)}</li>
        ))}
      </ol>
      <output>{sumBy(teams, 'points') / rounds + ${index}}</output>
    </section>
  );
}
`;

const spec = (index) => `import { flushSync } from 'react-dom';
import { Table${index} } from '../src/table${index}';
import { render, shows } from './render';

describe('Table${index}', () => {
  const teams = [
    { name: 'red kites', points: 2 },
    { name: 'blue jays', points: 6 },
  ];
  const table = () => render(<Table${index} teams={teams} rounds={2} />);
  it('sorts by name', () => shows(table(), 'li', 'Blue Jays'));
  it('averages the points', () => shows(table(), 'output', '${index + 4}'));
  it('offers another order', () => shows(table(), 'button', 'By points'));
  it('sorts by points', () => {
    const element = table();
    flushSync(() => element.querySelector('button').click());
    shows(element, 'li', 'Red Kites');
  });
});
`;

const render = `import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

export function render(element) {
  const container = document.createElement('div');
  let thrown;
  const root = createRoot(container, { onUncaughtError: (error) => (thrown = error) });
  flushSync(() => root.render(element));
  if (thrown) throw thrown;
  return container;
}

export function shows(container, selector, text) {
  const { textContent } = container.querySelector(selector);
  if (textContent !== text) throw new Error(\`Got \${textContent} in place of \${text}.\`);
}
`;

export function reactWorkload(size) {
  const files = { 'test/render.jsx': render };
  for (let index = 0; index < size; index++) {
    files[`src/table${index}.jsx`] = source(index, 0);
    files[`test/table${index}.spec.jsx`] = spec(index);
  }
  const presets = [['@babel/preset-react', { runtime: 'automatic' }]];
  return {
    name: `react-${size}`,
    title: `React and lodash-es, ${size} components, ${size * 4} tests`,
    tests: size * 4,
    extension: 'jsx',
    loader: { loader: 'babel-loader', options: { presets } },
    packages: ['lodash-es', 'react', 'react/jsx-dev-runtime', 'react-dom', 'react-dom/client'],
    files,
    module: { path: 'src/table0.jsx', textAt: (edit) => source(0, edit) },
  };
}
