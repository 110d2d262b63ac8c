import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { filesUnder, type ChangeEvent } from '@sangreal/core';
import { PatientWatcher } from './patient-watcher';

export type FileChange = Pick<ChangeEvent, 'file' | 'kind'>;

/** `deep` takes in the sub-folders. */
export type Depth = 'deep' | 'shallow';

export interface WatchHandlers {
  /** Whether a change to this file can have any effect. */
  matters(file: string): boolean;
  /** Something may have changed; `takeChanges` says what. */
  onActivity(): void;
  onError(error: unknown): void;
}

/** Hidden files other than `.env`, packages, and editors' backups and locks. */
const NOISE = /^\.(?!env($|\.))|^node_modules$|~$|^#.*#$|\.(sw.|tmp)$|___jb_\w+___$/;

/**
 * Watches folders for saves. chokidar's own events come late and drop a save that follows another within 50 ms,
 * so every event, raw ones included, only marks a path as suspect, and the file itself says whether it changed.
 */
export class FileWatcher {
  private readonly folders = new Map<string, Depth>();
  /** What each file held at its last change; empty until it has one. */
  private readonly known = new Map<string, string>();
  private readonly knownFolders = new Set<string>();
  /** The files that chokidar has found. It takes a moment to reach those in a new folder. */
  private readonly watched = new Set<string>();
  private readonly suspects = new Set<string>();
  private watcher: PatientWatcher | undefined;
  private scanning = true;

  constructor(private readonly handlers: WatchHandlers) {}

  get hasActivity(): boolean {
    return this.suspects.size > 0;
  }

  /** Whether a save looks half done: a file is gone or empty, or a folder is so new that it may still be filling. */
  get isUnsettled(): boolean {
    return [...this.suspects].some((suspect) => {
      const stats = statOf(suspect);
      if (!stats) return this.known.has(suspect);
      if (stats.isDirectory()) return !this.knownFolders.has(suspect);
      return stats.size === 0 && this.known.get(suspect) !== signatureOf(suspect, stats);
    });
  }

  /** Resolves once no save in these folders can be missed. They need not exist yet. */
  async start(folders: ReadonlyMap<string, Depth>): Promise<void> {
    const added = this.remember(folders);
    const watcher = (this.watcher = new PatientWatcher({
      atomic: false,
      ignorePermissionErrors: true,
      ignored: (file, stats) => !this.covers(path.resolve(file), stats?.isDirectory()),
    }));

    // When the system has run out of watches, it says so for every file.
    const failures = new Set<unknown>();
    watcher.on('error', (error) => {
      const { code } = error as NodeJS.ErrnoException;
      if (!failures.has(code)) this.handlers.onError(error);
      failures.add(code);
    });
    watcher.on('add', (file) => this.watched.add(file)).on('unlink', (file) => this.watched.delete(file));
    watcher.on('all', (event, file) => {
      if (!this.scanning) this.notice(file);
      else if (event === 'addDir') this.knownFolders.add(file);
      else this.known.set(file, '');
    });
    watcher.on('raw', (_event, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (this.scanning || !watchedPath || !name || this.known.has(watchedPath)) return;
      this.notice(path.resolve(watchedPath, name));
    });

    await new Promise<void>((resolve) => watcher.once('ready', resolve).add(added));
    this.scanning = false;
  }

  /** Watches more folders. What is in them now counts as unchanged. */
  add(folders: ReadonlyMap<string, Depth>): void {
    for (const folder of this.remember(folders)) {
      const isDeep = this.folders.get(folder) === 'deep';
      const names = isDeep ? [] : fs.readdirSync(folder).map((name) => path.join(folder, name));

      for (const file of isDeep ? filesUnder(folder) : names) {
        const stats = statOf(file);
        const isNew = stats?.isFile() && !this.known.has(file) && this.covers(file, false);
        if (stats && isNew) this.known.set(file, signatureOf(file, stats));
      }
      this.watcher?.add(folder);
    }
  }

  /** Suspects the files whose saves would not be heard yet. */
  poll(): void {
    for (const file of this.known.keys()) if (!this.watched.has(file)) this.notice(file);
  }

  /** The files that differ from when they were last reported. */
  takeChanges(): FileChange[] {
    const files = new Set([...this.suspects].flatMap((suspect) => this.filesAt(suspect)));
    this.suspects.clear();

    return [...files].flatMap((file): FileChange[] => {
      const stats = statOf(file);
      if (!stats?.isFile()) return this.known.delete(file) ? [{ file, kind: 'removed' }] : [];

      const [before, now] = [this.known.get(file), signatureOf(file, stats)];
      this.known.set(file, now);
      return before === now ? [] : [{ file, kind: before === undefined ? 'added' : 'changed' }];
    });
  }

  async close(): Promise<void> {
    await this.watcher?.close();
    this.suspects.clear();
  }

  private notice(suspect: string): void {
    const isFolder = statOf(suspect)?.isDirectory() ?? this.knownFolders.has(suspect);
    if (!this.covers(suspect, isFolder) || !(isFolder || this.handlers.matters(suspect))) return;

    this.suspects.add(suspect);
    this.handlers.onActivity();
  }

  // A folder that is moved in or away gets one event, whatever it holds.
  private filesAt(suspect: string): string[] {
    const isFolder = statOf(suspect)?.isDirectory() ?? false;
    const wasFolder = this.knownFolders.delete(suspect);
    if (!isFolder && !wasFolder) return [suspect];
    if (isFolder) this.knownFolders.add(suspect);

    const gone = [...this.known.keys()].filter((file) => file.startsWith(suspect + path.sep) && !fs.existsSync(file));
    const isWalked = isFolder && this.isDeep(suspect);
    const come = isWalked ? filesUnder(suspect).filter((file) => !this.known.has(file)) : [];
    return [...gone, ...come].filter((file) => this.covers(file, false) && this.handlers.matters(file));
  }

  /** Returns those that are new and exist. One that does not exist yet is found through its parent. */
  private remember(folders: ReadonlyMap<string, Depth>): string[] {
    const added: string[] = [];
    for (const [folder, depth] of folders) {
      if (this.folders.get(folder) === depth || this.isDeep(folder)) continue;

      this.folders.set(folder, depth);
      if (statOf(folder)?.isDirectory()) added.push(folder);
    }
    return added;
  }

  private covers(file: string, isFolder: boolean | undefined): boolean {
    if (this.folders.has(file)) return true;
    if (NOISE.test(path.basename(file))) return false;

    const parent = path.dirname(file);
    return this.isDeep(parent) || (!isFolder && this.folders.has(parent));
  }

  private isDeep(folder: string): boolean {
    if (this.folders.get(folder) === 'deep') return true;

    const parent = path.dirname(folder);
    return parent !== folder && !NOISE.test(path.basename(folder)) && this.isDeep(parent);
  }
}

// The time alone is too coarse to tell two quick saves apart, and the content alone would ignore `touch`.
function signatureOf(file: string, { mtimeMs, size }: fs.Stats): string {
  const stamp = `${mtimeMs} ${size}`;
  try {
    return size > 1_000_000 ? stamp : `${stamp} ${createHash('sha1').update(fs.readFileSync(file)).digest('base64')}`;
  } catch {
    // Whatever reads it next reports why it cannot.
    return stamp;
  }
}

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    // A part of the path became a file, or a link leads in a circle.
    return undefined;
  }
}
