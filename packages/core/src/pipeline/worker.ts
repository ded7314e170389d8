// The entry of a worker process. Functions in a config are closures, so it evaluates the config for itself.
import { type ConfigRequest, evaluateConfig } from '../config/evaluate-config.js';
import { hookRequire, loadedFiles } from '../config/loaded-files.js';
import { type FileJob, type Processed, processFile } from './process-file.js';
import { Stages } from './stages.js';

export interface WorkerReply {
  /** Missing in the first reply, which says that the worker is ready. */
  result?: Processed;
  /** The user's modules that the worker has loaded, with their hashes. */
  loaded: [string, string][];
}

function reply(result?: Processed): void {
  process.send?.({ result, loaded: [...loadedFiles] } satisfies WorkerReply);
}

async function serve(request: ConfigRequest): Promise<void> {
  hookRequire();
  const stages = new Stages(await evaluateConfig(request, () => {}));
  process.on('message', (job: FileJob) => void processFile(job, stages).then(reply));
  reply();
}

process.on('disconnect', () => process.exit());
process.once('message', (request: ConfigRequest) => void serve(request).catch(() => process.exit(1)));
