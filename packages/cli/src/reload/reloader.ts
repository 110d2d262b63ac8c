import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { compile } from '@sangreal/compiler';
import type { CommandContext } from '../frame/command-context';
import { refreshApplication } from '../frame/refresh-application';
import { FileWatcher } from './file-watcher';
import type { LiveApplication } from './live-application';
import type { WatchList } from './watch-list';

/** How long a file may stay missing or empty in the middle of a save. */
const SETTLE_TIME = 100;
/** A failure is not shown until no further save has come for this long, since a file may have been half written. */
const GRACE_TIME = 50;
/** Generated types wait for this much quiet, so that they do not delay the answer that the user is waiting for. */
const REFRESH_DELAY = 300;

export interface ReloadListeners {
  /** What pages show may have changed. `summary` is for the terminal. */
  onReloaded(summary: string | undefined): void | Promise<void>;
  onFailed(error: unknown): void;
}

/** Turns saves into reloads, one at a time, and holds requests back meanwhile. */
export class Reloader {
  private readonly watcher: FileWatcher;
  private working: Promise<void> | undefined;
  private refreshing: Promise<void> = Promise.resolve();
  private refreshTimer: NodeJS.Timeout | undefined;
  private mustRetry = false;
  private mustReport = false;
  private closed = false;

  constructor(
    private readonly context: CommandContext<object, unknown>,
    private readonly live: LiveApplication,
    private readonly list: WatchList,
    private readonly listeners: ReloadListeners,
  ) {
    this.watcher = new FileWatcher({
      matters: (file) => list.matters(file, live.current?.application),
      onActivity: () => this.wake(),
      onError: (error) => context.report(error),
    });
  }

  /** Runs the first boot. It watches from before that, so that no save is missed, and holds requests until its end. */
  async start(boot: () => Promise<void>): Promise<void> {
    const booted = this.watcher.start(this.list.folders(undefined)).then(boot);
    this.working = booted.then(
      () => this.work(),
      () => undefined,
    );

    await booted;
    this.follow();

    // A start from the cache has not loaded the compiler, and the first save should not wait for that.
    setTimeout(() => compile('export class Ready {}', 'Ready.ts'), 1000).unref();
  }

  /** Resolves when every save that came before the call has been applied, or has failed. */
  async settled(): Promise<void> {
    // The request may have been read before the news of a save that came first. Two turns include a fresh poll.
    await nextTurn();
    await nextTurn();

    if (this.list.hasGrown) this.follow();
    this.watcher.poll();
    if (this.live.mayRecover && !this.working) {
      this.mustRetry = true;
      this.wake();
    }
    while (this.working) await this.working;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.watcher.close();
    await this.working;

    clearTimeout(this.refreshTimer);
    await this.refreshing;
  }

  private wake(): void {
    // The turn lets the other events of the same save arrive.
    this.working ??= nextTurn().then(() => this.work());
  }

  private async work(): Promise<void> {
    try {
      while ((this.watcher.hasActivity || this.mustRetry) && !this.closed) await this.step();
      if (this.mustReport && this.live.failure) this.listeners.onFailed(this.live.failure.error);
    } catch (error) {
      this.context.report(error);
    } finally {
      this.mustReport = false;
      this.working = undefined;
    }
  }

  private async step(): Promise<void> {
    for (const end = Date.now() + SETTLE_TIME; this.watcher.isUnsettled && Date.now() < end;) await pause(1);

    const changes = this.watcher.takeChanges();
    const isRetry = changes.length === 0;
    if (isRetry && !this.mustRetry) return;
    this.mustRetry = false;

    const result = await this.live.apply(changes);
    if (result === 'booted' || result === 'failed') this.follow();
    if (!isRetry) this.refreshLater();

    if (result === 'failed') {
      // Reporting a failed retry would refresh the browser, whose request would cause the next.
      this.mustReport ||= !isRetry;
      if (this.mustReport) await pause(GRACE_TIME);
    } else if (result !== 'ignored') {
      await this.listeners.onReloaded(result === 'restyled' ? undefined : this.live.summary);
    }
  }

  private follow(): void {
    if (!this.closed) this.watcher.add(this.list.folders(this.live.current?.application));
  }

  private refreshLater(): void {
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => {
      if (this.working) return this.refreshLater();
      this.refreshing = this.refreshing.then(() => refreshApplication(this.context)).catch(this.context.report);
    }, REFRESH_DELAY);
  }
}
