import { messageOf, requireOptional, SangrealError, type Application } from '@sangreal/core';
import type { Redis } from 'ioredis';
import type { SharedRedis } from './shared-redis';

/** One connection to Redis. While it is down, calls fail at once, and it keeps trying to come back. */
export class RedisConnection implements SharedRedis {
  readonly prefix: string;
  private readonly client: Redis;
  private readonly label: string;
  private lastError: unknown;

  constructor(private readonly application: Application) {
    const { url = '', prefix = '', timeout } = application.config.redis;
    if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
      throw new SangrealError('E_INVALID_CONFIG', 'The Redis URL is malformed.', {
        hint: 'Use redis://HOST:PORT, or rediss://USER:PASSWORD@HOST:PORT for TLS.',
      });
    }

    const library = requireOptional<{ Redis: typeof Redis }>('ioredis', { root: application.root, neededFor: 'Redis' });
    this.prefix = prefix;
    this.label = new URL(url).host;
    this.client = new library.Redis(url, {
      lazyConnect: true,
      commandTimeout: timeout,
      // How long a silent connection is given to close by itself.
      disconnectTimeout: 100,
      // A command that is sent late, or twice, could bring a session back or spend a token again.
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
    });
    this.client.on('error', (error) => (this.lastError = error));
  }

  async open(): Promise<void> {
    try {
      await this.client.connect();
    } catch (error) {
      throw this.unavailable(this.lastError ?? error, 'Check REDIS_URL.');
    }

    const log = this.application.logger('sangreal.redis');
    const watch = (): unknown =>
      this.client.once('reconnecting', () => {
        log.error(`The connection to Redis at ${this.label} is lost.`);
        this.client.once('ready', () => {
          log.info('Redis is back.');
          watch();
        });
      });
    watch();
  }

  onReconnect(listener: () => void): void {
    this.client.on('ready', listener);
  }

  async run<T>(command: (client: Redis) => Promise<T>): Promise<T> {
    try {
      return await command(this.client);
    } catch (error) {
      if (this.client.status !== 'ready') throw this.unavailable('the connection is down');

      // The client's own `socketTimeout` would do this, but its timer outlives a connection and ends the next one.
      if (messageOf(error) === 'Command timed out') this.client.disconnect(true);
      throw this.unavailable(error);
    }
  }

  script<T>(source: string, keys: readonly string[], values: readonly (string | number)[] = []): Promise<T> {
    return this.run((client) => client.call('EVAL', [source, keys.length, ...keys, ...values]) as Promise<T>);
  }

  async close(): Promise<void> {
    await this.client.quit().catch(() => this.client.disconnect());
  }

  private unavailable(cause: unknown, hint?: string): SangrealError {
    const reason = messageOf(cause) || String((cause as { code?: string }).code);
    return new SangrealError('E_REDIS_UNAVAILABLE', `Redis at ${this.label} cannot be used: ${reason}.`, {
      hint,
      fault: 'unavailable',
    });
  }
}
