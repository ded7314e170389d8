// After random edits, some faster than runs finish, a watch must stand just where a fresh run does.
// EDITS, SEED and KINDS in the environment make it longer, or repeat a failure.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { run, watch } from 'tammar';
import { expect, onTestFinished, test } from 'vitest';
import { createProject, until } from './harness/project';
import { Disk, EDITS, randomFrom } from './watch-random/edits';
import { initialModel } from './watch-random/model';

const edits = Number(process.env.EDITS ?? 14);
const seed = Number(process.env.SEED ?? 1);
const kinds = (process.env.KINDS ?? 'webpack,scripts,node').split(',');

const place = ({ message, text, file, line }) => `${file}:${line} ${message ?? text}`;
const describeTests = (tests) =>
  Object.fromEntries(
    tests.map(({ id, status, line, errors, logs }) => [
      id,
      [status, line, ...errors.map(place), ...logs.map(place)],
    ]),
  );

async function stateOf(session) {
  const { ok, summary, tests, errors, warnings } = await session.standing();
  const problems = (list) => list.map((problem) => `${place(problem)} ${problem.specs ?? ''}`).sort();
  return {
    ok,
    summary,
    tests: describeTests(tests),
    errors: problems(errors),
    warnings: problems(warnings),
    coverage: await session.coverage(),
  };
}

async function runState(options) {
  const session = run({ ...options, coverage: true });
  for await (const event of session) if (event.type === 'report') return await stateOf(session);
}

test.each(kinds)(
  '%s: settled results and coverage equal a fresh run’s',
  { timeout: 120_000 + edits * 10_000 },
  async (kind) => {
    const { dir, home, cacheDir } = createProject();
    const random = randomFrom(seed + kinds.indexOf(kind));
    const model = initialModel(kind, 7);
    const disk = new Disk(dir);
    disk.sync(model);

    const session = watch({ cwd: dir, cacheDir, coverage: true });
    onTestFinished(() => session.close());
    // What a view would hold, from the stream alone.
    const streamed = new Map();
    let isSettled = false;
    session.subscribe((event) => {
      if (event.type === 'batch') isSettled = false;
      if (event.type !== 'report') return;
      for (const [id, { spec }] of streamed) if (event.replaced.includes(spec)) streamed.delete(id);
      for (const each of event.report.tests) streamed.set(each.id, each);
      isSettled = event.report.settled;
    });
    // Events come in order, so once the last edit has been run, so have all before it.
    const settle = () =>
      until(
        () => isSettled && [...streamed.values()].some(({ name }) => name[0] === `marker ${model.marker}`),
      );
    await settle();

    const names = Object.keys(EDITS);
    for (let made = 0; made < edits;) {
      const burst = Array.from(
        { length: Math.min(edits - made, 1 + random(10)) },
        () => names[random(names.length)],
      );
      for (const name of burst) {
        const [module, spec] = [
          model.modules[random(model.modules.length)],
          model.specs[random(model.specs.length)],
        ];
        EDITS[name]({ model, module, spec, random, disk });
        disk.sync(model, random(3) === 0);
        await sleep([0, 5, 30, 120, 400][random(5)]);
      }
      made += burst.length;
      model.marker++;
      disk.sync(model);
      await settle();

      const freshCache = join(home, 'fresh');
      const fresh = await runState({ cwd: dir, cacheDir: freshCache });
      rmSync(freshCache, { recursive: true });
      await settle();
      const story = `seed ${seed}, after ${made} edits, the last being: ${burst.join(', ')}`;
      expect(await stateOf(session), story).toEqual(fresh);
      expect(describeTests([...streamed.values()]), story).toEqual(fresh.tests);
      if (made === edits || model.marker % 4 === 0) {
        expect(
          await runState({ cwd: dir, cacheDir: join(home, 'kept'), changed: true }),
          `--changed, ${story}`,
        ).toEqual(fresh);
      }
    }
    expect(model.marker).toBeGreaterThan(0);
  },
);
