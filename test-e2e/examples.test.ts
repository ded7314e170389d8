import { describe, it } from 'vitest';
import { checkExample, EXAMPLES } from './examples-expected.js';
import { createProject } from './harness/project.js';

describe('the examples', () => {
  it.each(EXAMPLES)('$name passes with its coverage, and reports a break at its line', (example) =>
    checkExample(example, createProject({}, { copyOf: `examples/${example.name}` })),
  );
});
