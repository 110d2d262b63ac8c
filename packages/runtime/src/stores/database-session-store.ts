import { SangrealError, type Application } from '@sangreal/core';
import type { SqlDatabase } from '@sangreal/orm';
import { withChanges, type SessionChanges, type SessionStore, type StoredSession } from '@sangreal/web';

/** The stored format's version. In this one, `data` is a JSON object of text by key, and `expires_at` is in milliseconds. */
const FORMAT = 1;

const columns = (id: string, text: string): string =>
  `id ${id} NOT NULL PRIMARY KEY, format INTEGER NOT NULL, data ${text} NOT NULL, expires_at BIGINT NOT NULL`;

const STANDARD = [
  `CREATE TABLE IF NOT EXISTS sangreal_session (${columns('VARCHAR(64)', 'TEXT')})`,
  'CREATE INDEX IF NOT EXISTS sangreal_session_expires_at ON sangreal_session (expires_at)',
];
const MARIADB = [
  `CREATE TABLE IF NOT EXISTS sangreal_session (${columns('VARCHAR(64)', 'LONGTEXT')}, ` +
    'INDEX sangreal_session_expires_at (expires_at)) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin',
];

/**
 * Keeps sessions in the table `sangreal_session`. It makes the table on first use, whatever `dbCreate` says,
 * because migrations are written in development, where sessions are in memory.
 */
export class DatabaseSessionStore implements SessionStore {
  private ready: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private sweeping: Promise<void> | undefined;

  constructor(
    private readonly database: SqlDatabase,
    private readonly application: Application,
  ) {}

  async load(id: string): Promise<StoredSession | undefined> {
    await this.table();
    return this.read(id, '');
  }

  async create(id: string, values: StoredSession, timeout: number): Promise<void> {
    await this.table();
    await this.database.execute('INSERT INTO sangreal_session (id, format, data, expires_at) VALUES (?, ?, ?, ?)', [
      id,
      FORMAT,
      JSON.stringify(values),
      expiry(timeout),
    ]);
  }

  update(id: string, changes: SessionChanges, timeout: number): Promise<boolean> {
    return this.withLocked(id, async (values) => {
      const sql = 'UPDATE sangreal_session SET data = ?, expires_at = ? WHERE id = ?';
      if (values) await this.database.execute(sql, [JSON.stringify(withChanges(values, changes)), expiry(timeout), id]);
      return values !== undefined;
    });
  }

  take(id: string, key: string): Promise<boolean> {
    return this.withLocked(id, async (values) => {
      if (!values || !Object.hasOwn(values, key)) return false;

      const rest = JSON.stringify(withChanges(values, { [key]: null }));
      await this.database.execute('UPDATE sangreal_session SET data = ? WHERE id = ?', [rest, id]);
      return true;
    });
  }

  destroy(id: string): Promise<StoredSession | undefined> {
    return this.withLocked(id, async (values) => {
      await this.database.execute('DELETE FROM sangreal_session WHERE id = ?', [id]);
      return values;
    });
  }

  /** Removes expired sessions every `session.sweepInterval`. */
  startSweeping(): void {
    const { sweepInterval } = this.application.config.session;
    if (!(sweepInterval > 0 && sweepInterval <= 86_400)) {
      throw new SangrealError('E_INVALID_CONFIG', `The setting "session.sweepInterval" cannot be "${sweepInterval}".`, {
        hint: 'Use a number of seconds, up to a day.',
      });
    }

    this.timer = setInterval(() => {
      this.sweeping ??= this.sweep().finally(() => (this.sweeping = undefined));
    }, sweepInterval * 1000).unref();
  }

  async stopSweeping(): Promise<void> {
    clearInterval(this.timer);
    await this.sweeping;
  }

  private async sweep(): Promise<void> {
    try {
      await this.table();
      await this.database.execute('DELETE FROM sangreal_session WHERE expires_at <= ?', [Date.now()]);
    } catch (error) {
      this.application.logger('sangreal.sessions').warn({ err: error }, 'Expired sessions could not be removed');
    }
  }

  private async withLocked<T>(id: string, work: (values: StoredSession | undefined) => Promise<T>): Promise<T> {
    // A transaction on SQLite locks the whole database.
    const lock = this.database.dialect === 'sqlite' ? '' : ' FOR UPDATE';

    await this.table();
    return this.database.atomically(async () => work(await this.read(id, lock)));
  }

  // A row from a later release is no session here, so going back a release logs its visitors out and nothing worse.
  private async read(id: string, lock: string): Promise<StoredSession | undefined> {
    const sql = `SELECT data FROM sangreal_session WHERE id = ? AND format = ? AND expires_at > ?${lock}`;
    const [row] = await this.database.query(sql, [id, FORMAT, Date.now()]);
    return row && (JSON.parse(row[0] as string) as StoredSession);
  }

  private table(): Promise<void> {
    return (this.ready ??= this.createTable().catch((error: unknown) => {
      this.ready = undefined;
      throw error;
    }));
  }

  private async createTable(): Promise<void> {
    const { database } = this;
    const exists = (): Promise<boolean> =>
      database.query('SELECT id FROM sangreal_session WHERE 1 = 0').then(
        () => true,
        (error: SangrealError) => (error.fault === 'unavailable' ? Promise.reject(error) : false),
      );

    // It looks first, because the database's user may have no right to create tables.
    if (await exists()) return;
    try {
      for (const sql of database.dialect === 'mariadb' ? MARIADB : STANDARD) await database.execute(sql);
    } catch (error) {
      // On PostgreSQL, the slower of two instances fails in spite of IF NOT EXISTS.
      if (!(await exists())) throw error;
    }
  }
}

function expiry(timeout: number): number {
  return Date.now() + Math.ceil(timeout);
}
