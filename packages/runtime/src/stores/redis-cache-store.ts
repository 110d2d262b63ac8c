import { randomBytes } from 'node:crypto';
import { types } from 'node:util';
import type { CacheStore } from '@sangreal/orm';
import type { RedisConnection } from './redis-connection';

type Rows = Parameters<CacheStore['set']>[1];

// The 1 is the format's version. A release with another format reads other keys, and so starts with an empty cache.
const REGION = 'cache:1:region:';
const ENTRY = 'cache:1:rows:';

/** A region that every version depends on. It is renewed when an ordinary renewal may have been lost. */
const EPOCH = '';

const VERSIONS = `
local versions = {}
for i, key in ipairs(KEYS) do
  versions[i] = redis.call('GET', key)
  if not versions[i] then
    versions[i] = ARGV[1]
    redis.call('SET', key, ARGV[1], 'PX', ARGV[2])
  end
end
return versions`;

/** The ORM's cache in Redis. When Redis fails, reads go to the database, and writes still succeed. */
export class RedisCacheStore implements CacheStore {
  private lostRenewals = 0;

  constructor(
    private readonly redis: RedisConnection,
    private readonly timeToLive: number,
  ) {
    redis.onReconnect(() => void this.makeUpForLosses().catch(() => undefined));
  }

  async versions(regions: readonly string[]): Promise<readonly string[]> {
    const fresh = randomBytes(9).toString('base64url');
    const keys = [EPOCH, ...regions].map((region) => this.regionKey(region));

    try {
      await this.makeUpForLosses();
      const [epoch, ...versions] = await this.redis.script<string[]>(VERSIONS, keys, [fresh, 2 * this.timeToLive]);
      return versions.map((version) => `${epoch}.${version}`);
    } catch {
      // Nothing is stored under a version that nobody has had.
      return regions.map(() => fresh);
    }
  }

  async renew(regions: readonly string[]): Promise<void> {
    try {
      await this.makeUpForLosses();
      await this.redis.run((client) => client.del(regions.map((region) => this.regionKey(region))));
    } catch {
      this.lostRenewals++;
    }
  }

  async get(key: string): Promise<Rows | undefined> {
    const text = await this.redis.run((client) => client.get(this.redis.prefix + ENTRY + key)).catch(() => null);
    return text === null ? undefined : (JSON.parse(text) as unknown[][]).map((row) => row.map(decode));
  }

  async set(key: string, rows: Rows): Promise<void> {
    const text = JSON.stringify(rows.map((row) => row.map(encode)));
    await this.redis
      .run((client) => client.set(this.redis.prefix + ENTRY + key, text, 'PX', this.timeToLive))
      .catch(() => undefined);
  }

  private async makeUpForLosses(): Promise<void> {
    const lost = this.lostRenewals;
    if (lost === 0) return;

    await this.redis.run((client) => client.del(this.regionKey(EPOCH)));
    if (this.lostRenewals === lost) this.lostRenewals = 0;
  }

  private regionKey(region: string): string {
    return this.redis.prefix + REGION + region;
  }
}

/** What JSON lacks becomes a pair of a kind and text. */
function encode(value: unknown): unknown {
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0))) {
    return ['number', value === 0 ? '-0' : String(value)];
  }
  if (Buffer.isBuffer(value)) return ['bytes', value.toString('base64')];
  if (types.isDate(value)) return ['date', String(value.getTime())];
  return typeof value === 'object' && value !== null ? ['json', JSON.stringify(value)] : value;
}

const DECODERS: Record<string, (text: string) => unknown> = {
  bigint: BigInt,
  number: Number,
  bytes: (text) => Buffer.from(text, 'base64'),
  date: (text) => new Date(Number(text)),
  json: (text) => JSON.parse(text),
};

function decode(stored: unknown): unknown {
  return Array.isArray(stored) ? DECODERS[stored[0] as string]!(stored[1] as string) : stored;
}
