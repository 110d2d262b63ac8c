import { SangrealError } from '@sangreal/core';
import type { DataSourceSettings } from '../settings';
import type { Link, Pool } from './pool';
import { silentServer, Watchdog, type Watched } from './watchdog';

/** What the pools of both servers share: a limit on waiting, and the set-up of each new connection. */
export abstract class ServerPool implements Pool, Watched {
  private readonly ready = new WeakSet<object>();
  private readonly watchdog: Watchdog;

  constructor(protected readonly settings: DataSourceSettings) {
    this.watchdog = new Watchdog(this, settings.pool.silenceTimeout);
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

  abstract probe(): ReturnType<Watched['probe']>;

  abstract cut(native: unknown): void;

  protected abstract connect(): Promise<Link>;

  protected abstract setUp(link: Link): Promise<unknown>;

  private watched(link: Link): Link {
    const { watchdog } = this;
    const release = link.release.bind(link);

    watchdog.hold(link.native as object);
    link.release = (broken) => {
      watchdog.release(link.native as object);
      release(broken);
    };
    return link;
  }

  private connectInTime(): Promise<Link> {
    const { max, timeout } = this.settings.pool;

    return new Promise((resolve, reject) => {
      let late = false;
      const timer = setTimeout(() => {
        late = true;
        reject(
          new SangrealError('E_POOL_TIMEOUT', `None of the ${max} database connections was free for ${timeout} ms.`, {
            hint: 'Look for a slow query or a long transaction, or raise dataSource.pool.max.',
            fault: 'unavailable',
          }),
        );
      }, timeout);

      this.connect().then(
        (link) => {
          clearTimeout(timer);
          if (late) link.release();
          else resolve(link);
        },
        (error: Error) => {
          clearTimeout(timer);
          reject(error);
        },
      );
    });
  }
}
