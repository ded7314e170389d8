import { basename } from 'node:path';
import { ConfigInputs } from '../config/config-inputs.js';
import type { Project } from '../config/load-project.js';
import { isToolConfig } from '../config/tool-configs.js';
import type { Logger } from '../contracts/logger.js';
import type { WatchRequest } from '../contracts/postprocessor.js';
import { isUsersFile } from '../describe-error.js';
import { Batcher } from '../files/batcher.js';
import { FolderWatcher } from '../files/folder-watcher.js';
import { isWithin } from '../files/paths.js';
import { Patterns } from '../files/patterns.js';
import { statOf } from '../files/disk.js';
import { TrackedFiles } from '../files/tracked-files.js';
import { changedSince, WatchList } from '../files/watch-list.js';

/** What one batch of file events came to. Paths are absolute. */
export interface Changes {
  /** Tracked files with other content, and whatever the build watches. */
  changed: string[];
  /** Saved with the same content. */
  touched: string[];
  /** Untracked files that tests have read. */
  read: string[];
  /** What the config rests on. */
  config: string[];
  /** When the first event came, by `performance.now()`. */
  since: number;
}

export interface FeedOptions {
  project: Project;
  watching: boolean;
  outputs: string[];
  logger: Logger;
  onChanges(changes: Changes): void;
  onError(error: unknown): void;
}

/** Knows every file that matters to a session, and says when one changes. */
export class ChangeFeed {
  readonly unsaved = new Map<string, string>();
  readonly tracked: TrackedFiles;
  readonly inputs: ConfigInputs;
  private readonly watcher: FolderWatcher;
  private readonly batcher: Batcher;
  private readonly lists: Record<'build' | 'read' | 'config', WatchList>;
  /** Tools' config files that the last look at the disk came upon. */
  private foundConfigs: string[] = [];
  private polls = false;

  constructor(private readonly options: FeedOptions) {
    const { project, watching, outputs } = options;
    const { config } = project;
    this.inputs = new ConfigInputs(project);
    this.watcher = new FolderWatcher(
      (path) => this.onPath(path),
      (code) => this.onPolling(code),
    );
    if (!watching) this.watcher.close();
    this.lists = {
      build: new WatchList(this.watcher),
      read: new WatchList(this.watcher),
      config: new WatchList(this.watcher),
    };
    this.tracked = new TrackedFiles({
      projectDir: config.projectDir,
      patterns: new Patterns(config),
      outputs: [project.cacheHome.dir, ...outputs].filter((output) => !isWithin(output, config.projectDir)),
      unsaved: this.unsaved,
      onFolder: (folder) => this.watcher.add(folder),
      onEntry: (absolute, name) => void (isToolConfig(name) && this.foundConfigs.push(absolute)),
    });
    this.batcher = new Batcher(
      (path) => this.tracked.sources.has(path) || this.inputs.hashes.has(path),
      (paths, since) => this.examine(paths, since),
      config.runDelay,
    );
  }

  scan(): void {
    this.tracked.scan();
    for (const path of this.foundConfigs.splice(0)) this.inputs.add(path);
    this.watchConfig([...this.inputs.hashes.keys()]);
  }

  /** A file that was read after `since` but changed before it was watched is caught here. */
  watchBuild({ files = [], folders = [] }: WatchRequest, since: number): void {
    if (!this.options.watching) return;
    for (const file of files) {
      const isNew = this.lists.build.addFile(file) && !this.tracked.sources.has(file);
      if (isNew && changedSince(file, since) && !this.isOurs(file)) this.batcher.add(file);
    }
    for (const folder of folders) this.lists.build.addFolder(folder);
  }

  watchRead(path: string): void {
    if (!this.options.watching || !this.lists.read.addFile(path)) return;
    if (statOf(path)?.isDirectory()) this.lists.read.addListing(path);
  }

  watchConfig(paths: string[]): void {
    if (!this.options.watching) return;
    for (const path of paths) {
      if (this.lists.config.addFile(path) && this.inputs.hasChanged(path)) this.batcher.add(path);
    }
  }

  setUnsaved(path: string, text: string | undefined): void {
    if (this.unsaved.get(path) === text) return;
    if (text === undefined) this.unsaved.delete(path);
    else this.unsaved.set(path, text);
    const { changed } = this.tracked.refresh([path]);
    if (!this.tracked.sources.has(path) && this.lists.build.concerns(path)) changed.push(path);
    if (changed.length)
      this.options.onChanges({ changed, touched: [], read: [], config: [], since: performance.now() });
  }

  close(): void {
    this.watcher.close();
    this.batcher.close();
  }

  private isOurs(path: string): boolean {
    return isWithin(this.options.project.cacheHome.dir, path);
  }

  private isToolConfig(path: string): boolean {
    return (
      isToolConfig(basename(path)) &&
      isWithin(this.options.project.config.projectDir, path) &&
      isUsersFile(path)
    );
  }

  /** Folders above the project are watched too, and their noise must not hold a batch back. */
  private onPath(path: string): void {
    if (this.isOurs(path)) return;
    const isListed = Object.values(this.lists).some((list) => list.concerns(path));
    if (isListed || this.isToolConfig(path) || this.tracked.concerns(path)) this.batcher.add(path);
  }

  private examine(paths: string[], since: number): void {
    try {
      const { changed, touched } = this.tracked.refresh(paths);
      const listed = (list: WatchList): string[] => paths.flatMap((path) => list.affectedBy(path));
      const isUntracked = (path: string): boolean => !this.tracked.sources.has(path);
      const suspects = [
        ...listed(this.lists.config),
        ...this.foundConfigs.splice(0),
        ...paths.filter((path) => this.isToolConfig(path)),
      ];
      const config = [...new Set(suspects)].filter((path) => this.inputs.hasChanged(path));
      const resaved = paths.filter((path) => suspects.includes(path) && this.inputs.hashes.get(path));
      const changes = {
        changed: [...new Set([...changed, ...listed(this.lists.build).filter(isUntracked)])],
        touched: [...touched, ...resaved],
        read: listed(this.lists.read),
        config,
      };
      if (Object.values(changes).some(({ length }) => length)) this.options.onChanges({ ...changes, since });
    } catch (error) {
      this.options.onError(error);
    }
  }

  private onPolling(code: string): void {
    if (this.polls) return;
    this.polls = true;
    this.options.logger.warn(
      `The system has no file watches left (${code}), so some folders are polled, and their changes are seen later. On Linux, raise fs.inotify.max_user_watches and fs.inotify.max_user_instances.`,
    );
  }
}
