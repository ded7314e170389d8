import fc from 'fast-check';
import { expect, it } from 'vitest';
import { publicFile, scriptPath } from './addresses.js';

it('gives each module a path of its own that needs no escaping and stays in its folder', () => {
  const id = fc.string({ unit: fc.constantFrom('a', '.', '..', '/', '\\', '|', '?', '#', '%', ' ', 'ü') });
  fc.assert(
    fc.property(id, id, (one, other) => {
      const path = scriptPath(one);
      expect(new URL(path, 'http://localhost/').pathname).toBe(`/${path}`);
      expect(path).toMatch(/^__modules__\/.*\.js$/);
      expect(path === scriptPath(other)).toBe(one === other);
    }),
    { seed: 1 },
  );
});

it('puts an emitted file where a browser will ask for it', () => {
  expect(publicFile('/static/', 'fonts/a.woff?v=1#face')).toBe('static/fonts/a.woff');
  expect(publicFile('/static/', '../../a.png')).toBe('a.png');
});
