import { PAGE, type SandboxEvent } from '../sandbox/protocol.js';
import { type Assignment, EVERY_SPEC, type Notice, type Question, type Questions } from './messages.js';
import type { ModuleTexts } from './module-texts.js';
import type { ProjectFiles } from './project-files.js';
import { ReadGraph } from './read-graph.js';

/** Serves one job's modules, and turns what the worker asks for into reads. */
export class JobHost {
  private readonly graph = new ReadGraph((spec, file) => this.read(file, spec));
  /** Each event passes for a sign of life, so a loop that never yields is not told of its reads twice. */
  private readonly readInHand = new Set<string>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly texts: ModuleTexts,
    private readonly scripts: Assignment['scripts'],
    private readonly onEvents: (events: SandboxEvent[]) => void,
  ) {}

  answer(question: Question): ReturnType<Questions[keyof Questions]> {
    if (question.type === 'find') return this.find(question);
    const file = this.files.served(question.file);
    if (!file) return null;
    if (question.type === 'required' || question.asJson) return this.texts.required(file);
    return { format: 'module', text: this.texts.imported(file) };
  }

  hear(notice: Notice): void {
    if (notice.type === 'used') this.use(notice.from, notice.file);
    else if (notice.type === 'spawned') for (const file of this.files.all()) this.use(notice.from, file);
    else if (notice.type === 'events') {
      // Not sooner, or a process that died before it began would seem to have been heard from.
      for (const { spec, file } of this.scripts.splice(0))
        this.graph.addRoot(spec === PAGE ? EVERY_SPEC : spec, file);
      this.readInHand.clear();
      this.onEvents(notice.events);
    }
  }

  private find({ target, from, imported }: Parameters<Questions['find']>[0]): string | null {
    const served = this.files.find(target);
    const file = served ? this.files.absolute(served) : target;
    if (from !== undefined) this.use(from, file);
    if (from !== undefined && imported) {
      // Imports are resolved on a thread that has no recorder.
      const [module, used] = [this.files.relative(from), this.files.relative(file)];
      this.onEvents([{ type: 'ran', owner: { module }, hits: {}, uses: [used] }]);
    }
    return served ? file : null;
  }

  private use(from: string | undefined, file: string): void {
    if (from !== undefined) return this.graph.link(from, file);
    if (!this.readInHand.has(file)) this.read(file);
    this.readInHand.add(file);
  }

  private read(file: string, spec?: string): void {
    this.onEvents([
      { type: 'read', path: this.files.readName(file), spec: spec === EVERY_SPEC ? PAGE : spec },
    ]);
  }
}
