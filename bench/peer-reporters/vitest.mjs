export default class BenchReporter {
  onTestRunEnd(modules) {
    const withState = (state) => modules.flatMap((module) => [...module.children.allTests(state)]);
    const tests = withState('failed').map((test) => ({
      errors: test.result().errors.map(({ message }) => ({ message })),
    }));
    const summary = { passed: withState('passed').length, failed: tests.length };
    console.log(`\n${JSON.stringify({ settled: true, summary, tests })}`);
  }
}
