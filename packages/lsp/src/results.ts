import type { FileView, Problem, Session } from '@tammar/core';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Alignment } from './alignment.js';
import type { Editor } from './editor.js';
import { rangeOf, type AlignedView } from './features/aligned-view.js';
import { diagnosticsOf, heldBack, type Locate } from './features/diagnostics.js';
import { filesAtFault, loadView, type Faults } from './file-views.js';
import type { ProjectPaths } from './project-paths.js';

/**
 * The results of the files that are open or at fault, as of the last report. Requests are answered from here,
 * so that marks stay through a run, a restart and text that does not build.
 */
export class Results {
  private readonly documents = new Map<string, TextDocument>();
  private readonly views = new Map<string, FileView>();
  private readonly alignments = new Map<string, Alignment>();
  private faults: Faults | undefined;
  private loading: Promise<void> = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly paths: ProjectPaths,
    private readonly editor: Editor,
    private readonly onError: (error: unknown) => void,
  ) {}

  reported(faults: Faults): void {
    this.faults = faults;
    // When reports come faster than views load, only the newest is worth loading for.
    this.load(() => (this.faults === faults ? [...this.views.keys(), ...this.wanted(faults)] : []));
  }

  /** A document was opened or edited, or with none, closed. */
  setDocument(file: string, document: TextDocument | undefined): void {
    const wasOpen = this.documents.has(file);
    if (document) this.documents.set(file, document);
    else this.documents.delete(file);
    this.alignments.delete(file);
    this.publish(file);
    if (document && !wasOpen) this.load(() => [file]);
  }

  async of(file: string): Promise<AlignedView | undefined> {
    if (!this.views.has(file)) await this.loading;
    return this.aligned(file);
  }

  private wanted(faults: Faults): Set<string> {
    return new Set([...this.documents.keys(), ...filesAtFault(faults)]);
  }

  private load(which: () => string[]): void {
    this.loading = this.loading.then(() => this.replaceViews([...new Set(which())])).catch(this.onError);
  }

  private async replaceViews(files: string[]): Promise<void> {
    const { faults } = this;
    // Before the first report every line would look uncovered.
    if (!faults || files.length === 0) return;
    const wanted = this.wanted(faults);
    const views = await Promise.all(
      files.map(async (file) => (wanted.has(file) ? loadView(this.session, file, faults) : undefined)),
    );
    files.forEach((file, index) => {
      const view = views[index];
      const last = this.views.get(file);
      // After a first wave, or where half-typed code stopped the run, the results are still those of the earlier text.
      const unfinished = !faults.settled || faults.halfTyped.length > 0;
      if (unfinished && view && last && last.source !== view.source) return;
      if (view) this.views.set(file, view);
      else this.views.delete(file);
      this.alignments.delete(file);
    });
    for (const file of files) this.publish(file, faults.halfTyped);
    this.editor.refresh();
  }

  private aligned(file: string): AlignedView | undefined {
    const view = this.views.get(file);
    if (!view) return undefined;
    const document = this.documents.get(file);
    const alignment =
      this.alignments.get(file) ?? new Alignment(view.source, document?.getText() ?? view.source);
    this.alignments.set(file, alignment);
    return { uri: document?.uri ?? this.paths.uriOf(file), open: document !== undefined, view, alignment };
  }

  /** `halfTyped` is not kept, since its lines hold only until the next keystroke. */
  private publish(file: string, halfTyped: Problem[] = []): void {
    const aligned = this.aligned(file);
    if (!aligned) return this.editor.withdraw(file);
    const diagnostics = [...diagnosticsOf(aligned, this.locate), ...heldBack(aligned, halfTyped)];
    this.editor.publish(file, aligned.uri, diagnostics);
  }

  private readonly locate: Locate = (place) => {
    const aligned = place.file === undefined ? undefined : this.aligned(place.file);
    const range = aligned && rangeOf(aligned, place);
    return range && { uri: aligned.uri, range };
  };
}
