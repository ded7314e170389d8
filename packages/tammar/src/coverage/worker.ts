// The thread of a `BackgroundWriter`. It answers each job with nothing, or with why it could not be written.
import { parentPort } from 'node:worker_threads';
import { TammarError } from '@tammar/core/error';
import { SlowReports, type Job } from './slow-reports.js';

const reports = new SlowReports();

parentPort?.on('message', (job: Job) => {
  try {
    reports.write(job);
    parentPort?.postMessage(undefined);
  } catch (error) {
    if (!(error instanceof TammarError)) throw error;
    parentPort?.postMessage(error.message);
  }
});
