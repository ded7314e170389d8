// A session with as many made-up tests as asked for: more than a real run could give in a test's time.

export const generatedTest = (spec, index, status = 'passed') => ({
  id: `${spec}/${index}`,
  file: `test/part-${String(spec).padStart(3, '0')}.spec.js`,
  spec: `test/part-${String(spec).padStart(3, '0')}.spec.js`,
  line: index + 1,
  name: [`suite ${Math.floor(index / 10)}`, `case ${spec}.${index}.`],
  status,
  duration: index % 7,
  errors: status === 'failed' ? [{ message: `broke at ${index}` }] : [],
  logs: [],
});

export function generatedSession({ specs, testsPerSpec }) {
  const listeners = new Set();
  const tests = new Map();
  let run = 1;
  for (let spec = 0; spec < specs; spec++) {
    for (let index = 0; index < testsPerSpec; index++)
      tests.set(`${spec}/${index}`, generatedTest(spec, index));
  }

  function reportOf(some) {
    const summary = { passed: 0, failed: 0, skipped: 0 };
    for (const { status } of tests.values()) summary[status]++;
    return {
      run,
      settled: true,
      ok: summary.failed === 0,
      summary,
      tests: some,
      logs: [],
      errors: [],
      warnings: [],
    };
  }

  const session = {
    projectDir: '/generated',
    wholeReports: 0,
    reruns: [],
    tests,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async standing() {
      session.wholeReports++;
      return reportOf([...tests.values()]);
    },
    rerun: async (which) => void session.reruns.push(which),
    coverageTotals: async () => ({}),
    linesCovered: async () => ({}),

    /** Ends a run of these tests. */
    report(some, replaced = []) {
      for (const test of tests.values()) if (replaced.includes(test.spec)) tests.delete(test.id);
      for (const test of some) tests.set(test.id, test);
      run++;
      const event = {
        type: 'report',
        report: reportOf(some),
        replaced,
        failing: [],
        elapsed: 5,
        profile: {},
      };
      for (const listener of listeners) listener(event);
    },
  };
  return session;
}
