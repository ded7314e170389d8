import type { SandboxContents } from '@tammar/core';
import { type Job, PAGE, type SandboxEvent } from '../sandbox/protocol.js';
import type { Environment, Locate, RunnerOptions, Sandbox } from '../scheduling/environment.js';
import { findFramework } from '../scheduling/find-framework.js';
import { toSettings } from '../scheduling/settings.js';
import { JobHost } from './job-host.js';
import { createLocate } from './locate.js';
import { ModuleTexts } from './module-texts.js';
import { ProjectFiles } from './project-files.js';
import { wantsDebugger, WorkerProcess } from './worker-process.js';

/** Each sandbox is a new node process, which asks this one for the project's modules. */
export class NodeEnvironment implements Environment {
  readonly locate: Locate;
  private readonly files: ProjectFiles;
  private readonly texts: ModuleTexts;
  private readonly workers = new Set<WorkerProcess>();
  /** By `workerId`, with which suites pick a port or a database. An id is free once its process has ended. */
  private readonly busyIds = new Set<number>();
  private frameworkDir: string | undefined;
  private expectImports = false;
  private closed = false;

  constructor(private readonly options: RunnerOptions) {
    const { site, config } = options;
    this.files = new ProjectFiles(site, config);
    this.texts = new ModuleTexts(site, this.files, { inlineMaps: wantsDebugger(config.env) });
    this.locate = createLocate(site, this.files, this.texts, () => this.findFramework());
  }

  async open(): Promise<Sandbox> {
    if (this.closed) throw new Error('The runner is closed.');
    const { config, logger } = this.options;
    const { projectDir, baseDir } = config;
    const framework = { name: config.framework.name, dir: this.findFramework() };
    const { expectImports } = this;
    const preparation = { settings: toSettings(config), framework, projectDir, baseDir, expectImports };
    const worker = new WorkerProcess(config, preparation, logger);
    this.workers.add(worker);
    void worker.ended.then(() => worker.close()).then(() => this.workers.delete(worker));
    await worker.ready;
    return {
      lost: worker.ended,
      start: (job, contents, onEvents) => this.start(worker, job, contents, onEvents),
      interrupt: () => worker.interrupt(),
      close: () => worker.close(),
    };
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.workers].map((worker) => worker.close()));
  }

  private start(
    worker: WorkerProcess,
    job: Job,
    contents: SandboxContents,
    onEvents: (events: SandboxEvent[]) => void,
  ): void {
    const { files, texts } = this;
    let workerId = 0;
    while (this.busyIds.has(workerId)) workerId++;
    this.busyIds.add(workerId);
    void worker.ended.then(() => this.busyIds.delete(workerId));

    this.expectImports = contents.scripts.some(({ file }) => texts.format(file) === 'module');
    const scripts = contents.scripts.map(({ file, spec = PAGE }) => ({
      file: files.absolute(file),
      path: file.path,
      spec,
      isModule: texts.format(file) === 'module',
    }));
    const assignment = { job, scripts, workerId, outliers: files.outliers(), specs: files.specs() };
    worker.assign(assignment, new JobHost(files, texts, [...scripts], onEvents));
  }

  private findFramework(): string {
    return (this.frameworkDir ??= findFramework(this.options.config).dir);
  }
}
