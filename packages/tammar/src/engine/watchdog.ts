// A thread of the engine. When the host is killed, an engine that a config or a loader holds in an endless loop
// cannot hear of it, and would spin for good.
import { workerData } from 'node:worker_threads';

const POLL_MS = 1000;
/** The time in which an engine that can hear closes by itself. */
const GRACE_MS = 2500;

const timer = setInterval(() => {
  if (process.ppid === workerData) return;
  clearInterval(timer);
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), GRACE_MS);
}, POLL_MS);
