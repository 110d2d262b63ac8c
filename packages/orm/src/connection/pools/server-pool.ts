import { SangrealError } from '@sangreal/core';
import type { DataSourceSettings } from '../settings';
import type { Link, Pool } from './pool';
import { silentServer, Watchdog, type Probe } from './watchdog';

/** What the pools of both servers share: a limit on waiting, and the set-up of each new connection. */
export abstract class ServerPool implements Pool {
  private readonly ready = new WeakSet<object>();
  private readonly watchdog: Watchdog;

  constructor(protected readonly settings: DataSourceSettings) {
    this.watchdog = new Watchdog(() => this.probe(), settings.pool.silenceTimeout);
  }

  async acquire(): Promise<Link> {
    if (this.watchdog.isSilent) throw silentServer();

    const link = this.watched(await this.connectInTime());
    if (this.ready.has(link.native as object)) return link;

    try {
      await this.setUp(link);
    } catch (error) {
      link.release(true);
      throw error;
    }
    this.ready.add(link.native as object);
    return link;
  }

  stop(): void {
    this.watchdog.stop();
  }

  abstract forgetStatements(): void;

  protected abstract probe(): Probe;

  /** Closes a connection's socket, so that whatever waits on it fails. */
  protected abstract cut(native: unknown): void;

  protected abstract connect(): Promise<Link>;

  protected abstract setUp(link: Link): Promise<unknown>;

  private watched(link: Link): Link {
    const { watchdog } = this;
    const release = link.release.bind(link);
    const watched = watchdog.watch(() => this.cut(link.native));

    const forgetAndRelease = (broken?: boolean): void => {
      watchdog.forget(watched);
      release(broken);
    };
    link.release = forgetAndRelease;
    return link;
  }

  private connectInTime(): Promise<Link> {
    const { max, timeout } = this.settings.pool;

    return new Promise((resolve, reject) => {
      let late = false;
      const endWait = (): void => {
        clearTimeout(timer);
        this.watchdog.forget(watched);
      };
      const fail = (error: Error): void => {
        late = true;
        endWait();
        reject(error);
      };

      const timer = setTimeout(() => fail(poolTimeout(max, timeout)), timeout);
      const watched = this.watchdog.watch(() => fail(silentServer()));

      this.connect().then((link) => {
        endWait();
        if (late) link.release();
        else resolve(link);
      }, fail);
    });
  }
}

function poolTimeout(max: number, timeout: number): SangrealError {
  return new SangrealError('E_POOL_TIMEOUT', `None of the ${max} database connections was free for ${timeout} ms.`, {
    hint: 'Look for a slow query or a long transaction, or raise dataSource.pool.max.',
    fault: 'unavailable',
  });
}
