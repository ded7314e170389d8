import { expect, onTestFinished, test } from 'vitest';
import { serveUi } from '../packages/ui/dist/index.js';
import { createProject, until } from './harness/project.js';
import { openPage } from './ui/browser.js';
import { generatedSession, generatedTest } from './ui/generated-session.js';

test('the page renders only the rows in sight of 50,000 tests, and follows runs by their changes', async () => {
  const session = generatedSession({ specs: 500, testsPerSpec: 100 });
  const ui = await serveUi({ session, stateDir: createProject().cacheDir });
  onTestFinished(ui.close);
  const { page, shows, click, texts, press, faults } = await openPage(ui.address);
  const active = '[role=treeitem][aria-selected=true]';

  await shows('[role=status]', '50,000 passed');
  await page.focus('[role=tree]');
  await press('End');
  await shows(active, 'case 499.99.');
  await shows('h1', 'case 499.99.');
  expect((await texts('[role=treeitem]')).length).toBeLessThan(60);

  await press('ArrowLeft');
  await shows(
    `${active}[aria-level="2"][aria-posinset="10"][aria-setsize="10"][aria-expanded=true]`,
    'suite 9',
  );
  await press('ArrowLeft');
  await shows(`${active}[aria-expanded=false]`, 'suite 9');

  session.report([generatedTest(250, 42, 'failed')]);
  await shows('[role=status]', '1 failed');
  await press('n');
  await shows(active, 'case 250.42.');
  await shows('.message', 'broke at 42');
  expect(await (await page.$(active)).isIntersectingViewport()).toBe(true);
  await press('r', 'f', 'a');
  await until(() => session.reruns.length === 3);
  expect(session.reruns).toEqual([['250/42'], 'failed', 'all']);

  await click('.chip', 'failed');
  await shows('[role=treeitem][aria-level="1"][aria-setsize="1"]', 'part-250');
  expect(await texts('[role=treeitem] .label')).toEqual(['test/part-250.spec.js', 'suite 4', 'case 250.42.']);
  await click('.chip', 'failed');

  await press('/');
  await page.keyboard.type('PART-007 7.13.');
  await until(async () => (await texts('[role=treeitem]')).length === 3);
  expect(await texts('[role=treeitem] .label')).toEqual(['test/part-007.spec.js', 'suite 1', 'case 7.13.']);

  session.report([generatedTest(250, 0)], ['test/part-250.spec.js']);
  await shows('[role=status]', '49,901 passed');
  await shows('main', 'no longer among the results');
  expect(session.wholeReports).toBe(1);

  // As when the terminal narrows the session: tests go, though no spec file is replaced.
  session.tests.clear();
  session.report([generatedTest(1, 1)]);
  await until(async () => (await texts('.chip')).includes('1 passed'));
  expect(faults).toEqual([]);
});
