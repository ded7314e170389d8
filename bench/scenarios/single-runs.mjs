import { firstResult } from '../project.mjs';

async function runOnce(project, flags) {
  const running = project.start('run', flags);
  try {
    const { at, tests } = await firstResult(project, running);
    await running.finish();
    return { time: at - running.startedAt, ran: tests.length };
  } finally {
    await running.stop();
  }
}

/** Times whole runs, from the start of the process to its report. */
export async function measureSingleRuns(project, { scenarios, repeats }, record) {
  const repeat = async (scenario, measure) => {
    if (!scenarios.includes(scenario)) return;
    for (let count = 0; count < repeats; count++) record(scenario, await measure());
  };

  await repeat('first', async () => {
    project.emptyCache();
    return (await runOnce(project)).time;
  });

  const needsCache = scenarios.includes('cached') || scenarios.includes('changed');
  if (needsCache && !scenarios.includes('first')) await runOnce(project);

  await repeat('cached', async () => {
    const { time, ran } = await runOnce(project);
    if (ran !== project.workload.tests) throw new Error(`With its cache kept, it ran only ${ran} tests.`);
    return time;
  });

  await repeat('changed', async () => {
    const before = project.browserStarts();
    const { time } = await runOnce(project, ['--changed']);
    record('browsers', project.browserStarts() - before);
    return time;
  });
}
