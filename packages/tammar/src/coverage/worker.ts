// The thread of a `BackgroundWriter`. It answers each job with nothing, or with why it could not be written.
import { parentPort } from 'node:worker_threads';
import { TammarError } from '@tammar/core/error';
import { writeSlowReports, type Job } from './slow-reports.js';

parentPort?.on('message', (job: Job) => {
  try {
    writeSlowReports(job);
    parentPort?.postMessage(undefined);
  } catch (error) {
    if (!(error instanceof TammarError)) throw error;
    parentPort?.postMessage(error.message);
  }
});
