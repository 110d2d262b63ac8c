import { SangrealError } from '@sangreal/core';
import type BetterSqlite3 from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { sqlite } from '../../sql/dialects/sqlite';
import { registerSqliteFunctions } from '../../sql/sqlite-functions';
import { Gate } from '../gate';
import type { MaybePromise, Row, StatementResult } from '../statement';
import type { Damage, Driver, Link, Pool } from './pool';

interface Prepared {
  readonly statement: BetterSqlite3.Statement;
  /** Missing for a statement that returns no rows. */
  readonly columns: readonly string[] | undefined;
  readonly writes: boolean;
}

const NOTHING: never[] = [];

// SQLite has one connection, so without this lock one request's rollback would undo another's write.
class SqlitePool implements Pool, Link {
  private readonly gate: Gate;
  private readonly prepared = new LRUCache<string, Prepared>({ max: 1000 });

  constructor(
    readonly native: BetterSqlite3.Database,
    lockTimeout: number,
  ) {
    this.gate = new Gate(lockTimeout, busy);
  }

  acquire(): MaybePromise<Link> {
    return this.gate.enter()?.then(() => this) ?? this;
  }

  release(): void {
    this.gate.leave();
  }

  run(sql: string, values: readonly unknown[]): StatementResult {
    const { statement, columns, writes } = this.prepared.get(sql) ?? this.prepare(sql);

    if (columns) {
      const rows = statement.all(values) as Row[];
      return { rows, columns, affected: writes ? rows.length : 0, insertId: undefined };
    }

    const { changes, lastInsertRowid } = statement.run(values);
    return { rows: NOTHING, columns: NOTHING, affected: changes, insertId: lastInsertRowid };
  }

  command(sql: string): unknown {
    return this.native.exec(sql);
  }

  damageOf(): Damage {
    return this.native.inTransaction ? 'statement' : 'transaction';
  }

  forgetStatements(): void {
    this.prepared.clear();
  }

  private prepare(sql: string): Prepared {
    // Otherwise an integer past 2^53 would lose its last digits.
    const statement = this.native.prepare(sql).safeIntegers();
    const columns = statement.reader ? statement.raw().columns() : undefined;
    const prepared = { statement, columns: columns?.map(({ name }) => name), writes: !statement.readonly };

    this.prepared.set(sql, prepared);
    return prepared;
  }
}

function busy(timeout: number): Error {
  return new SangrealError('E_LOCK_TIMEOUT', `A transaction has kept the SQLite database busy for ${timeout} ms.`, {
    hint: 'Keep slow work out of transactions, or raise dataSource.lockTimeout.',
    fault: 'unavailable',
  });
}

export const sqliteDriver: Driver = {
  dialect: sqlite,

  options: (location, settings) => ({
    type: 'better-sqlite3',
    database: location,
    driver: require('better-sqlite3'),
    timeout: settings.lockTimeout,
    prepareDatabase(database: BetterSqlite3.Database) {
      database.pragma(`journal_mode = ${settings.sqlite.journalMode}`);
      database.pragma(`synchronous = ${settings.sqlite.synchronous}`);
      registerSqliteFunctions(database);
    },
    ...settings.driverOptions,
  }),

  pool({ driver }, { lockTimeout }) {
    const { databaseConnection } = driver as unknown as { databaseConnection: BetterSqlite3.Database };
    return new SqlitePool(databaseConnection, lockTimeout);
  },

  // A deferred transaction that reads and then writes fails at once if another process wrote in between.
  begin: (_isolation, readOnly) => [readOnly ? 'BEGIN' : 'BEGIN IMMEDIATE'],
};
