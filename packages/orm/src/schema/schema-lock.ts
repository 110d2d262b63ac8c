import { setTimeout as pause } from 'node:timers/promises';
import type { Connection } from '../connection/connection';
import type { Link } from '../connection/pools/pool';
import { fileLock, type Lock } from './file-lock';

const RETRY_TIME = 100;

// Every release must use the same keys, or two of them could change the schema at once.
// MariaDB's names are shared by all the databases of a server.
const POSTGRES_KEY = '8314048544213655916';
const MARIADB_KEY = "CONCAT('sangreal.schema.', MD5(DATABASE()))";

const STATEMENTS = {
  postgres: [`SELECT pg_try_advisory_lock(${POSTGRES_KEY})`, `SELECT pg_advisory_unlock(${POSTGRES_KEY})`],
  mariadb: [`SELECT GET_LOCK(${MARIADB_KEY}, 0)`, `SELECT RELEASE_LOCK(${MARIADB_KEY})`],
} as const;

/**
 * Runs work while no other process changes the schema. It waits for as long as the holder lives: the server
 * frees the lock of a connection that ends, and the operating system that of a file.
 */
export async function withSchemaLock<T>(
  connection: Connection,
  link: Link,
  say: (sentence: string) => void,
  work: () => Promise<T>,
): Promise<T> {
  const { dialect, location } = connection.address;
  if (location === ':memory:') return work();

  // A SQLite database's own lock ends with each transaction, so another file serves.
  const lock = dialect === 'sqlite' ? fileLock(`${location}.lock`) : serverLock(link, STATEMENTS[dialect]);
  try {
    for (let attempts = 0; !(await lock.attempt()); attempts++) {
      if (attempts === 0) say('Waiting for another process to finish changing the database.');
      await pause(RETRY_TIME);
    }
    return await work();
  } finally {
    await lock.release();
  }
}

function serverLock(link: Link, [take, free]: readonly [string, string]): Lock {
  return {
    attempt: async () => Number((await link.run(take, [])).rows[0]?.[0]) === 1,
    // It fails only if the connection has gone, and the lock with it.
    release: () => Promise.resolve(link.run(free, [])).catch(() => undefined),
  };
}
