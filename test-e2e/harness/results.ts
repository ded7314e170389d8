// Views of a JSON report that read well in an assertion.

export const byName = (report) => Object.fromEntries(report.tests.map((test) => [test.name.join(' '), test]));

export const statuses = (report) =>
  report.tests.map((test) => `${test.name.join(' ')}: ${test.status}`).sort();
