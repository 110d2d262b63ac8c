import { messageOf, SangrealError, type Application } from '@sangreal/core';
import type { DataSource, QueryRunner } from 'typeorm';
import type { Dialect, DialectName } from '../sql/dialects/dialect';
import { isConnectionLoss } from './database-error';
import { parseDatabaseUrl, type DatabaseAddress } from './database-url';
import { mariadbDriver } from './pools/mariadb';
import type { Driver, OpenDatabase, Pool } from './pools/pool';
import { postgresDriver } from './pools/postgres';
import { sqliteDriver } from './pools/sqlite';
import type { DataSourceSettings } from './settings';
import { dataSourceOn } from './typeorm-data-source';
import { newRunner } from './typeorm-runners';

const DRIVERS: Record<DialectName, Driver> = { sqlite: sqliteDriver, postgres: postgresDriver, mariadb: mariadbDriver };

/** Without a URL, the database is a file named after the environment; for tests, or without a folder, it is in memory. */
export function addressOf(application: Application): DatabaseAddress {
  const { config, environment, home, roots } = application;
  const onDisk = environment !== 'test' && roots.some(({ plugin }) => plugin === undefined);
  return parseDatabaseUrl(config.dataSource.url ?? (onDisk ? `sqlite:db/${environment}.db` : 'sqlite::memory:'), home);
}

function connectionsOf(application: Application): Map<string, Connection> {
  return application.retain('orm.connections', () => new Map());
}

export function dialectOf(application: Application): Dialect {
  return DRIVERS[addressOf(application).dialect].dialect;
}

/** An open database. It outlives a reload, so it knows no application. */
export class Connection {
  readonly driver: Driver;
  pool!: Pool;
  /** Makes the query runners that the `DataSource` hands out. Each application puts its own here. */
  createQueryRunner: (() => QueryRunner) | undefined;
  private opened!: OpenDatabase;
  private typeorm: DataSource | undefined;
  private opening: Promise<void> | undefined;
  private users = 0;

  private constructor(
    readonly address: DatabaseAddress,
    private readonly settings: DataSourceSettings,
    private readonly root: string,
  ) {
    this.driver = DRIVERS[address.dialect];
  }

  /** The application's connection, not yet open unless the application before it had the same settings. */
  static of(application: Application): Connection {
    const { root, config } = application;
    const { pool, lockTimeout, sqlite, driverOptions } = config.dataSource;
    const address = addressOf(application);

    // A new connection to memory would be a new, empty database.
    const tuning = address.location === ':memory:' ? [] : [pool, lockTimeout, sqlite, driverOptions];
    const key = JSON.stringify([address.location, ...tuning]);

    const connections = connectionsOf(application);
    const connection = connections.get(key) ?? new Connection(address, config.dataSource, root);
    connections.set(key, connection);
    return connection;
  }

  /** Closes the connections that nothing uses, those of settings from before a reload included. */
  static async closeUnused(application: Application): Promise<void> {
    for (const connection of connectionsOf(application).values()) {
      if (connection.users > 0 || !connection.opening) continue;

      connection.opening = undefined;

      // A connection that is lost needs no closing.
      await connection.close().catch((error: unknown) => {
        if (!isConnectionLoss(error)) throw error;
      });
    }
  }

  /** TypeORM takes long to load, so that waits until a table has to change, or someone asks for the bean. */
  get dataSource(): DataSource {
    return (this.typeorm ??= Object.assign(dataSourceOn(this.opened), {
      createQueryRunner: () => this.createQueryRunner?.() ?? newRunner(this.dataSource),
    }));
  }

  /** Each call needs its `leave`, even when it fails. */
  async open(): Promise<void> {
    this.users++;
    try {
      await (this.opening ??= this.connect());
    } catch (error) {
      this.opening = undefined;
      throw error;
    }
  }

  leave(): void {
    this.users--;
  }

  private async connect(): Promise<void> {
    const { address, driver, settings } = this;
    const library = driver.load(this.root);

    try {
      this.opened = await driver.open(library, address.location, settings);
    } catch (error) {
      if (error instanceof SangrealError) throw error;

      const reason = messageOf(error) || (error as { code?: string }).code;
      throw new SangrealError('E_DATABASE_UNAVAILABLE', `Cannot open the database ${address.label}: ${reason}.`, {
        hint: 'Check the url in app/conf/DataSource.ts, or DATABASE_URL.',
        fault: 'unavailable',
        cause: error,
      });
    }
    this.pool = this.opened.pool;
    this.typeorm = undefined;
  }

  private async close(): Promise<void> {
    const { typeorm, opened } = this;
    opened?.pool.stop?.();

    // TypeORM must know that its connections are closed, and its user may have closed them already.
    if (!typeorm) await opened?.close();
    else if (typeorm.isInitialized) await typeorm.destroy();
  }
}
