import type { Report, Session, SessionEvent, TestResult } from '@tammar/core';
import type { Hover, Position } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Editor } from './editor.js';
import type { AlignedView } from './features/aligned-view.js';
import { hoverOf } from './features/hover.js';
import { ProjectPaths } from './project-paths.js';
import { Results } from './results.js';
import { UnsavedTexts } from './unsaved-texts.js';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Joins one session to the editor: documents go one way, results the other. */
export class Project {
  private readonly paths: ProjectPaths;
  private readonly results: Results;
  private readonly unsaved: UnsavedTexts;
  private readonly unsubscribe: () => void;
  private state: 'starting' | 'running' | 'restarting' = 'starting';
  private announced: string[] = [];

  constructor(
    readonly session: Session,
    root: string,
    private readonly editor: Editor,
  ) {
    const onError = (error: unknown): void => editor.log('warn', messageOf(error));
    this.paths = new ProjectPaths(root, session.projectDir);
    this.results = new Results(session, this.paths, editor, onError);
    this.unsaved = new UnsavedTexts(session, onError);
    this.unsubscribe = session.subscribe((event) => this.receive(event));
    this.catchUp().catch(onError);
  }

  /** The document was opened or edited. */
  changed(document: TextDocument): void {
    const file = this.paths.fileOf(document.uri);
    if (file === undefined) return;
    this.unsaved.edited(file, document.getText());
    this.results.setDocument(file, document);
  }

  saved(uri: string): void {
    const file = this.paths.fileOf(uri);
    if (file !== undefined) this.unsaved.released(file);
  }

  closed(uri: string): void {
    const file = this.paths.fileOf(uri);
    if (file === undefined) return;
    this.unsaved.released(file);
    this.results.setDocument(file, undefined);
  }

  async viewOf(uri: string): Promise<AlignedView | undefined> {
    const file = this.paths.fileOf(uri);
    return file === undefined ? undefined : this.results.of(file);
  }

  async hover(uri: string, position: Position): Promise<Hover | null> {
    const aligned = await this.viewOf(uri);
    const origin = aligned?.alignment.origin(position.line);
    if (!aligned || origin === undefined || this.state === 'restarting') return null;
    const { file, lines } = aligned.view;
    const tests = await this.session.testsCovering(file, origin + 1);
    return tests.length > 0 || lines[origin + 1] === 'uncovered'
      ? hoverOf(tests, this.editor.hoverKind)
      : null;
  }

  async close(): Promise<void> {
    this.unsubscribe();
    this.unsaved.close();
    await this.session.close();
  }

  /** The session may have reported before it was handed over. */
  private async catchUp(): Promise<void> {
    const report = await this.session.standing();
    const failing = report.tests.filter((test) => test.status === 'failed');
    if (this.state === 'starting') this.show(report, failing);
  }

  private receive(event: SessionEvent): void {
    if (event.type === 'stale') this.state = 'restarting';
    else if (event.type === 'message' && event.level === 'error') this.editor.show('error', event.text);
    else if (event.type === 'message') this.editor.log(event.level, event.text);
    else if (event.type === 'report') {
      if (this.state === 'restarting') this.unsaved.repeat();
      this.state = 'running';
      this.show(event.report, event.failing);
    }
  }

  private show({ errors, warnings }: Report, failing: TestResult[]): void {
    this.results.reported({ failing, errors, warnings });
    // An error with no file can be no diagnostic. It is said once, for as long as it stands.
    const placeless = errors
      .filter((error) => !error.file && !error.specs?.length)
      .map(({ message }) => message);
    for (const message of placeless)
      if (!this.announced.includes(message)) this.editor.show('error', message);
    this.announced = placeless;
  }
}
