import cluster from 'node:cluster';
import path from 'node:path';
import { BuiltInPlugin, didYouMean, SangrealError } from '@sangreal/core';
import type { Application, Beans, Config, ConfigSources, WithEnvironments } from '@sangreal/core';
import { Orm, tablesOf, type SqlDatabase } from '@sangreal/orm';
import type { Health, SessionSettings, WebServer } from '@sangreal/web';
import { DatabaseSessionStore } from './database-session-store';
import { NoCacheStore } from './no-cache-store';
import { RedisCacheStore } from './redis-cache-store';
import { RedisConnection } from './redis-connection';
import { RedisSessionStore } from './redis-session-store';

const SESSION_STORES: readonly SessionSettings['store'][] = ['auto', 'memory', 'database', 'redis'];

/** Keeps what several processes must share where all can reach it: sessions, and the ORM's cache. */
export class StoresPlugin extends BuiltInPlugin {
  override root = path.resolve(__dirname, '../..');
  override description = 'Sessions and the ORM cache in Redis or the database';
  override dependsOn = { orm: '*', web: '*' };
  override defaultConfig: WithEnvironments<Config> = { redis: { url: undefined, prefix: undefined, timeout: 2000 } };
  override serviceSettings = ['redis.url', 'session.store'];

  private redis: RedisConnection | undefined;
  private sessions: DatabaseSessionStore | undefined;

  override doWithConfig({ redis }: Config, { variables, environment }: ConfigSources): void {
    if (environment !== 'test') redis.url = variables.REDIS_URL || redis.url;
  }

  override async doWithBeans(beans: Beans, application: Application): Promise<void> {
    const { config, metadata, environment } = application;
    const store = chooseSessionStore(application);
    config.redis.prefix ??= `${metadata.name ?? 'sangreal'}:${environment}:`;

    if (config.redis.url) {
      const redis = (this.redis = new RedisConnection(application));
      await redis.open();

      beans.value('sharedRedis', redis);
      beans.factory('ormCacheStore', () => new RedisCacheStore(redis, config.dataSource.cache.timeToLive));
      if (store === 'redis') beans.factory('sessionStore', () => new RedisSessionStore(redis));
      if (store === 'redis') beans.get<Health>('health').addCheck('redis', () => redis.run((client) => client.ping()));
    } else if (cluster.isWorker) {
      beans.factory('ormCacheStore', () => new NoCacheStore(application.logger('sangreal.cache')));
    }

    if (store !== 'database') return;
    this.sessions = new DatabaseSessionStore(beans.get('sqlDatabase'), application);
    beans.value('sessionStore', this.sessions);
  }

  override doWithApplicationContext(application: Application): void {
    const { beans } = application;
    if (!Orm.of(application).database.connection.pool) return;

    beans.get<Health>('health').addCheck('database', () => beans.get<SqlDatabase>('sqlDatabase').query('SELECT 1'));
    if (beans.get('sessionStore') === this.sessions) this.sessions?.startSweeping();
  }

  override async onShutdown({ beans }: Application): Promise<void> {
    // Requests in flight have yet to save their sessions.
    await beans.get<WebServer>('webServer').close();
    await this.sessions?.stopSweeping();
    await this.redis?.close();
  }
}

function chooseSessionStore(application: Application): SessionSettings['store'] {
  const { config, environment } = application;
  const { store } = config.session;
  const refuse = (problem: string, hint: string): never => {
    throw new SangrealError('E_INVALID_CONFIG', problem, { hint });
  };

  if (!SESSION_STORES.includes(store)) {
    const hint = didYouMean(String(store), SESSION_STORES) ?? `Use one of: ${SESSION_STORES.join(', ')}.`;
    refuse(`The setting "session.store" cannot be "${store}".`, hint);
  }
  if (store === 'redis' && !config.redis.url) refuse('Sessions are to be kept in Redis.', 'Set REDIS_URL.');
  if (store === 'auto' && config.redis.url) return 'redis';

  const isPrivate = (environment === 'development' || environment === 'test') && !cluster.isWorker;
  if (store === 'auto' ? isPrivate : store !== 'database') return store === 'auto' ? 'memory' : store;

  if (config.dataSource.url !== undefined || tablesOf(application).length > 0) return 'database';
  if (store === 'auto' && !cluster.isWorker) return 'memory';
  return refuse('Sessions need a database or Redis.', 'Set DATABASE_URL or REDIS_URL.');
}
