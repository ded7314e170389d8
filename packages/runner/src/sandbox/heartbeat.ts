import { clearInterval, setInterval } from './built-ins.js';
import { seconds } from './patience.js';
import type { Recorder } from './recorder.js';

const BEATS_PER_TIMEOUT = 20;

/**
 * Tells the host that the sandbox still yields. A test that yields has its framework's timeout, but nothing times
 * a framework that has itself stopped, so that is looked for here. Returns the function that ends it.
 */
export function startHeartbeat(
  recorder: Recorder,
  hangTimeout: number,
  isRunning: () => boolean,
): () => void {
  if (hangTimeout === 0) return () => {};
  let last = recorder.activity;
  let stillBeats = 0;
  const timer = setInterval(() => {
    const { activity } = recorder;
    const between = activity.test === undefined && !activity.suite;
    const promiseBroken = typeof globalThis.Promise?.resolve !== 'function';
    stillBeats = activity === last && isRunning() && (between || promiseBroken) ? stillBeats + 1 : 0;
    last = activity;
    if (stillBeats === BEATS_PER_TIMEOUT) {
      const message = `The test framework did nothing for ${seconds(hangTimeout)}. Put back any built-in that a test or hook replaces, such as Promise.`;
      recorder.emit({ type: 'halted', failure: { message } });
    }
    recorder.flush();
  }, hangTimeout / BEATS_PER_TIMEOUT);
  return () => clearInterval(timer);
}
