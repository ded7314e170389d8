module.exports = class BenchReporter {
  onRunComplete(_contexts, { numPassedTests: passed, numFailedTests: failed, testResults }) {
    const tests = testResults
      .flatMap((file) => file.testResults)
      .map((test) => ({ errors: test.failureMessages.map((message) => ({ message })) }));
    console.log(`\n${JSON.stringify({ settled: true, summary: { passed, failed }, tests })}`);
  }
};
