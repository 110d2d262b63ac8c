import { randomUUID } from 'node:crypto';
import type { Logger, SharedRedis } from '@sangreal/runtime';
import type { CacheLimits } from '../settings';
import type { Lookup, Store } from './store';

/** A computation that takes longer is not kept. */
const LEASE_TIME = 600_000;

// An entry is "L" and a lease, or "V" and a value. KEYS[1] is a sorted set of the cache's keys, by their last use.
const USE = `
  local function use(lifetime)
    local now = redis.call('TIME')
    redis.call('ZADD', KEYS[1], now[1] .. string.format('%06d', now[2]), KEYS[2])
    if redis.call('PTTL', KEYS[1]) < tonumber(lifetime) then redis.call('PEXPIRE', KEYS[1], lifetime) end
    while redis.call('ZCARD', KEYS[1]) > tonumber(ARGV[1]) do redis.call('DEL', redis.call('ZPOPMIN', KEYS[1])[1]) end
  end`;

const READ = `${USE}
  local entry = redis.call('GET', KEYS[2])
  if not entry then redis.call('SET', KEYS[2], ARGV[2], 'PX', ARGV[3]) end
  use(ARGV[3])
  return entry or ARGV[2]`;

const WRITE = `${USE}
  if redis.call('GET', KEYS[2]) ~= ARGV[2] then return 0 end
  redis.call('SET', KEYS[2], ARGV[3], 'PX', ARGV[4])
  use(ARGV[4])
  return 1`;

const REMOVE = `
  redis.call('ZREM', KEYS[1], KEYS[2])
  return redis.call('DEL', KEYS[2])`;

const CLEAR = `
  for _, key in ipairs(redis.call('ZRANGE', KEYS[1], 0, -1)) do redis.call('DEL', key) end
  return redis.call('DEL', KEYS[1])`;

/** While Redis is away, every read is a miss. */
export class RedisStore implements Store {
  private readonly index: string;
  /** Evictions that did not get through. Until the whole cache has been cleared for them, it cannot be trusted. */
  private missed = 0;
  private cleared = 0;
  private isFailing = false;

  constructor(
    private readonly redis: SharedRedis,
    index: string,
    private readonly limits: CacheLimits,
    private readonly log: Logger,
  ) {
    this.index = redis.prefix + index;
    redis.onReconnect(() => void this.catchUp());
  }

  async read(key: string): Promise<Lookup> {
    if (this.missed > this.cleared && !(await this.catchUp())) return {};

    const entry = await this.run<string>(READ, key, [this.limits.maxEntries, `L${randomUUID()}`, LEASE_TIME]);
    return entry?.startsWith('V') ? { text: entry.slice(1) } : { lease: entry };
  }

  async write(key: string, lease: string, text: string, timeToLive: number): Promise<boolean> {
    const { maxEntries, maxSize } = this.limits;
    return text.length <= maxSize && (await this.run(WRITE, key, [maxEntries, lease, `V${text}`, timeToLive])) === 1;
  }

  async remove(key?: string): Promise<void> {
    if ((await this.run(key === undefined ? CLEAR : REMOVE, key)) === undefined) this.missed++;
  }

  private async catchUp(): Promise<boolean> {
    const { missed } = this;
    if (missed > this.cleared && (await this.run(CLEAR)) !== undefined) this.cleared = missed;
    return this.cleared === this.missed;
  }

  private async run<T>(script: string, key?: string, values: (string | number)[] = []): Promise<T | undefined> {
    try {
      const result = await this.redis.script<T>(
        script,
        key ? [this.index, `${this.index}:${key}`] : [this.index],
        values,
      );
      this.isFailing = false;
      return result;
    } catch (error) {
      if (!this.isFailing) this.log.warn(`Values are computed without the cache. ${(error as Error).message}`);
      this.isFailing = true;
      return undefined;
    }
  }
}
