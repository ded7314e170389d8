import type { Cache } from '../cache/cache.js';
import type { Project } from '../config/load-project.js';
import type { Source } from '../files/source.js';
import { hash } from '../hash.js';
import { processAll } from './pool.js';
import type { FileJob, Processed } from './process-file.js';
import { Stages } from './stages.js';

const CACHE_NAME = 'processed';

type Kept = Record<string, { key: string; result: Processed }>;

export interface ProcessorHooks {
  progress(text: string): void;
  onConfigFiles(paths: string[]): void;
}

/** Runs compilers, instrumentation and preprocessors, once for each content of a file. */
export class Processor {
  readonly stages: Stages;
  /** The last good result of each file, by its path. */
  private kept: Kept | undefined;
  private unsaved = false;

  constructor(
    private readonly project: Project,
    private readonly cache: Cache,
    private readonly hooks: ProcessorHooks,
  ) {
    this.stages = new Stages(project.config);
  }

  async process(sources: Source[]): Promise<Map<Source, Processed>> {
    const results = new Map<Source, Processed>();
    if (!sources.length) return results;
    const kept = (this.kept ??= (this.cache.read(CACHE_NAME) as Kept | undefined) ?? {});
    const jobs = new Map<FileJob, { source: Source; key: string }>();
    for (const source of sources) {
      const { path, test, pattern, binary } = source;
      const key = hash(source.hash, `${pattern.instrument} ${test} ${binary}`);
      const known = kept[path];
      if (known?.key === key) results.set(source, known.result);
      else {
        const text = binary ? Buffer.from(source.bytes()).toString('base64') : source.text;
        jobs.set({ path, text, test, instrument: pattern.instrument && !binary }, { source, key });
      }
    }

    await processAll(
      [...jobs.keys()],
      this.stages,
      this.project.request,
      (job, { configFiles, ...result }) => {
        const { source, key } = jobs.get(job) as { source: Source; key: string };
        results.set(source, result);
        if (configFiles) this.hooks.onConfigFiles(configFiles);
        if (!result.problem) kept[job.path] = { key, result };
        this.unsaved = true;
        if (jobs.size > 1) this.hooks.progress(`Compiling ${results.size} of ${sources.length} files`);
      },
    );
    return results;
  }

  save(isTracked: (path: string) => boolean): void {
    if (!this.unsaved || !this.kept) return;
    this.kept = Object.fromEntries(Object.entries(this.kept).filter(([path]) => isTracked(path)));
    this.cache.write(CACHE_NAME, this.kept);
    this.unsaved = false;
  }
}
