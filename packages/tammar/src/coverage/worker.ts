// The thread of a `BackgroundWriter`. It answers each job with nothing, or with why it could not be written.
import { parentPort } from 'node:worker_threads';
import { TammarError } from '@tammar/core/error';
import { writeSlowReports, type Job } from './slow-reports.js';

parentPort?.on('message', (job: Job) => {
  try {
    writeSlowReports(job);
    parentPort?.postMessage(undefined);
  } catch (error) {
    const { message } = error as Error;
    parentPort?.postMessage(
      error instanceof TammarError
        ? message
        : `The coverage reports in ${job.dir} were not written: ${message}`,
    );
  }
});
