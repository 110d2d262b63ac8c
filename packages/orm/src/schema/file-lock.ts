import { sqliteLibrary } from '../connection/pools/sqlite-library';

export interface Lock {
  attempt(): boolean | Promise<boolean>;
  release(): unknown;
}

/** The lock of an empty SQLite file, which the system frees even when its process is killed. */
export function fileLock(file: string): Lock {
  const Sqlite = sqliteLibrary();
  const database = new Sqlite(file, { timeout: 0 });

  return {
    attempt() {
      try {
        database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
        return true;
      } catch (error) {
        if ((error as { code?: string }).code === 'SQLITE_BUSY') return false;
        throw error;
      }
    },
    release: () => database.close(),
  };
}
