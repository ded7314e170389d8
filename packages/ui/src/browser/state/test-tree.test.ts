import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TestTree } from './test-tree.js';
import { treeRows } from './tree-rows.js';

const result = (spec, name, status = 'passed') => ({ id: `${spec}:${name}`, file: spec, spec, name, status });
const outline = (tree, filter = {}) =>
  treeRows(tree.root, filter).map(({ node, level }) => `${level} ${node.label}`);

test('a tree that followed updates equals one built from their outcome', () => {
  const spec = fc.constantFrom('a', 'b', 'c');
  const name = fc.array(fc.constantFrom('x', 'y'), { minLength: 1, maxLength: 3 });
  const one = fc
    .tuple(spec, name, fc.constantFrom('passed', 'failed', 'skipped'))
    .map((args) => result(...args));
  const counted = (tree) => treeRows(tree.root, {}).map(({ node }) => [node.key, node.counts]);

  fc.assert(
    fc.property(fc.array(fc.tuple(fc.array(one), fc.subarray(['a', 'b', 'c']))), (updates) => {
      const followed = new TestTree();
      const standing = new Map();
      for (const [tests, replaced] of updates) {
        followed.update(tests, replaced);
        for (const each of standing.values()) if (replaced.includes(each.spec)) standing.delete(each.id);
        for (const each of tests) standing.set(each.id, each);
      }
      const fresh = new TestTree();
      fresh.update([...standing.values()]);
      expect(counted(followed)).toEqual(counted(fresh));
      expect(followed.root.counts).toEqual(fresh.root.counts);
    }),
    { seed: 8 },
  );
});

test('a row must match the search and the status in one and the same test', () => {
  const tree = new TestTree();
  tree.update([
    result('pot.js', ['Lid', 'fits']),
    result('pot.js', ['Lid', 'seals'], 'failed'),
    result('cup.js', ['fits'], 'failed'),
  ]);
  expect(outline(tree, { search: 'fits LID' })).toEqual(['1 pot.js', '2 Lid', '3 fits']);
  expect(outline(tree, { search: 'fits', statuses: ['failed'] })).toEqual(['1 cup.js', '2 fits']);
  expect(outline(tree, { collapsed: new Set(tree.root.children.keys()) })).toEqual(['1 cup.js', '1 pot.js']);
});
