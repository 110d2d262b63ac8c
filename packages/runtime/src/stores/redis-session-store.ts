import type { SessionChanges, SessionStore, StoredSession } from '@sangreal/web';
import type { RedisConnection } from './redis-connection';

// The stored format: a hash under `session:1:ID`, where 1 is the format's version. Redis drops a hash that has
// no fields, so each has one with an empty name.
const KEY = 'session:1:';

// The values are the timeout, then a name and a text for each change. A text starts with "=", or is empty to remove.
const APPLY = `
for i = 2, #ARGV, 2 do
  if ARGV[i + 1] == '' then redis.call('HDEL', KEYS[1], ARGV[i])
  else redis.call('HSET', KEYS[1], ARGV[i], string.sub(ARGV[i + 1], 2)) end
end
return redis.call('PEXPIRE', KEYS[1], ARGV[1])`;

const CREATE = `redis.call('DEL', KEYS[1]) redis.call('HSET', KEYS[1], '', '') ${APPLY}`;
const UPDATE = `if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end ${APPLY}`;
const LOAD = `return redis.call('HGETALL', KEYS[1])`;
const DESTROY = `local fields = redis.call('HGETALL', KEYS[1]) redis.call('DEL', KEYS[1]) return fields`;

/** Keeps sessions in Redis, which also removes them when they expire. */
export class RedisSessionStore implements SessionStore {
  constructor(private readonly redis: RedisConnection) {}

  async load(id: string): Promise<StoredSession | undefined> {
    return sessionOf(await this.redis.script(LOAD, [this.keyOf(id)]));
  }

  async create(id: string, values: StoredSession, timeout: number): Promise<void> {
    await this.redis.script(CREATE, [this.keyOf(id)], valuesFor(values, timeout));
  }

  async update(id: string, changes: SessionChanges, timeout: number): Promise<boolean> {
    return (await this.redis.script(UPDATE, [this.keyOf(id)], valuesFor(changes, timeout))) === 1;
  }

  async take(id: string, key: string): Promise<boolean> {
    return (await this.redis.run((client) => client.hdel(this.keyOf(id), key))) === 1;
  }

  async destroy(id: string): Promise<StoredSession | undefined> {
    return sessionOf(await this.redis.script(DESTROY, [this.keyOf(id)]));
  }

  private keyOf(id: string): string {
    return this.redis.prefix + KEY + id;
  }
}

function valuesFor(changes: SessionChanges, timeout: number): (string | number)[] {
  const pairs = Object.entries(changes).flatMap(([name, text]) => [name, text === null ? '' : `=${text}`]);
  return [Math.ceil(timeout), ...pairs];
}

function sessionOf(fields: readonly string[]): StoredSession | undefined {
  if (fields.length === 0) return undefined;
  const entries = fields.flatMap((name, index) => (index % 2 === 0 && name ? [[name, fields[index + 1]]] : []));
  return Object.fromEntries(entries) as StoredSession;
}
