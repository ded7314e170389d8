// Each peer's reporter prints the part of tammar's JSON report that the benchmark reads.
function BenchReporter() {
  let tests;
  this.onRunStart = () => (tests = []);
  this.onSpecComplete = (_browser, { success, log }) => {
    if (!success) tests.push({ errors: log.map((message) => ({ message })) });
  };
  this.onRunComplete = (_browsers, { success, failed }) => {
    console.log(`\n${JSON.stringify({ settled: true, summary: { passed: success, failed }, tests })}`);
  };
}

module.exports = { 'reporter:bench': ['type', BenchReporter] };
